package org.spindrift.experiment.store;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;
import org.spindrift.io.InputException;
import org.spindrift.io.Location;
import org.spindrift.io.Names;
import org.spindrift.io.Table;

/** The folder in which a result is made. Tasks write here, and nowhere else. */
public record Workshop(Location folder) implements Serializable {
  /**
   * What the name of each table file looks like. Nothing else in a table's folder is ever removed.
   */
  static final Pattern TABLE_FILE = Pattern.compile("part(-[0-9]+)*-[0-9a-f]{16}\\.parquet");

  /** A new file, named so that a table's files sort roughly in the order of their rows. */
  public static Receipt.TableFile newFile(Table table, int... position) {
    String order =
        Arrays.stream(position)
            .mapToObj(n -> String.format(Locale.ROOT, "-%07d", n))
            .collect(joining());
    return new Receipt.TableFile(table.name(), "part" + order + "-" + Names.unique() + ".parquet");
  }

  public Location pending(Receipt.TableFile file) {
    return pending().child(file.table() + "-" + file.name());
  }

  Location pending() {
    return folder.child("pending");
  }

  public Location state(Standing.Saved saved) {
    return state(saved.folder());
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

  /** On a cluster, a folder on the driver's own disk would scatter the result over the machines. */
  public Workshop visible() {
    if (!experiment().exists()) {
      throw new InputException(
          "an executor cannot see %s; give --out a folder that all machines share, as hdfs://..."
              .formatted(folder));
    }
    return this;
  }
}
