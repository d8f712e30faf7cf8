package org.spindrift.io;

import java.util.List;
import org.spindrift.io.files.Location;
import org.spindrift.io.parquet.TableReader;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** The result folder of a finished run, from which tables are read. */
public record CompletedResult(Location folder, Manifest manifest) {
  public static final String REPORT = "report.html";

  public static CompletedResult open(Location folder) {
    Manifest manifest = Manifest.read(folder.child(Manifest.FILE)).orElse(null);
    if (manifest == null) {
      throw new InputException(
          "%s is not a result: it has no readable %s; name the folder that a run wrote",
          folder, Manifest.FILE);
    }
    if (manifest.status() != Manifest.Status.COMPLETE) {
      throw new InputException(
          folder + " holds a run that has not finished; wait for it, or go on with run --resume");
    }
    return new CompletedResult(folder, manifest);
  }

  public TableReader table(String name) {
    List<String> files = manifest.tables().getOrDefault(name, List.of());
    if (files.isEmpty()) {
      throw new InputException(
          "%s has no table %s; choose from %s",
          folder, TextValues.quoted(name), String.join(", ", manifest.tables().keySet()));
    }
    return new TableReader(files.stream().map(folder.child(name)::child).toList());
  }
}
