package org.spindrift.cli;

import org.spindrift.experiment.KeyCatalogue;
import org.spindrift.settings.Key;
import picocli.CommandLine.Command;

@Command(name = "list", description = "List the models and methods, with their keys and defaults.")
final class ListCommand extends Subcommand {
  @Override
  public void run() {
    for (KeyCatalogue.Entry entry : KeyCatalogue.entries()) {
      out().println(entry.title() + ": " + entry.meaning());
      for (Key key : entry.keys()) {
        out().printf("  %-16s %-18s %s%n", key.name(), key.fallback(), key.meaning());
      }
      out().println();
    }
  }
}
