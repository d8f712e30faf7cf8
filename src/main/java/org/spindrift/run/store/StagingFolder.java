package org.spindrift.run.store;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.UniqueNames;
import org.spindrift.io.parquet.TableSchema;
import org.spindrift.settings.InputException;

/** The folder in which a result is made. Tasks write here, and nowhere else. */
public record StagingFolder(Location folder) implements Serializable {
  /** The name of a table's file. Nothing else in a table's folder is ever removed. */
  static final Pattern TABLE_FILE = Pattern.compile("part(-[0-9]+)*-[0-9a-f]{16}\\.parquet");

  /** A new file, named so that a table's files sort roughly in the order of their rows. */
  public static LedgerEntry.TableFile newFile(TableSchema table, int... position) {
    String order =
        Arrays.stream(position)
            .mapToObj(n -> String.format(Locale.ROOT, "-%07d", n))
            .collect(joining());
    return new LedgerEntry.TableFile(
        table.name(), "part" + order + "-" + UniqueNames.unique() + ".parquet");
  }

  public Location pending(LedgerEntry.TableFile file) {
    return pending().child(file.table() + "-" + file.name());
  }

  Location pending() {
    return folder.child("pending");
  }

  public Location state(String name) {
    return states().child(name);
  }

  Location states() {
    return folder.child("state");
  }

  Location ledger() {
    return folder.child("ledger");
  }

  Location experiment() {
    return folder.child("experiment.json");
  }

  /** Called by tasks: on a cluster, a local folder would scatter the result over the machines. */
  public StagingFolder requireVisible() {
    if (!experiment().exists()) {
      throw new InputException(
          "an executor cannot see %s; give --out a folder that all machines share, as hdfs://...",
          folder);
    }
    return this;
  }
}
