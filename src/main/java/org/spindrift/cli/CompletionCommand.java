package org.spindrift.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Print a completion script for Bash and Zsh: source <(spindrift completion)")
final class CompletionCommand extends Subcommand {
  @Override
  public void run() {
    out().print(AutoComplete.bash("spindrift", root()));
  }
}
