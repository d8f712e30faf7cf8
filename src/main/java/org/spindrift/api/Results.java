package org.spindrift.api;

import java.util.List;

/** Where a finished run has put its tables. Each path can be given to {@code spark.read()}. */
public final class Results {
  private final String folder;
  private final List<String> tables;
  private final List<String> warnings;

  Results(String folder, List<String> tables, List<String> warnings) {
    this.folder = folder;
    this.tables = List.copyOf(tables);
    this.warnings = List.copyOf(warnings);
  }

  /** The result folder, as an absolute Hadoop path with its scheme. */
  public String folder() {
    return folder;
  }

  /** The names of the tables that were written, in alphabetical order. */
  public List<String> tables() {
    return tables;
  }

  /**
   * The folder of one table's Parquet files.
   *
   * @throws IllegalArgumentException if it is not among the {@link #tables}
   */
  public String table(String name) {
    if (!tables.contains(name)) {
      throw new IllegalArgumentException(
          "%s has no table %s; choose from %s".formatted(folder, name, String.join(", ", tables)));
    }
    return folder + "/" + name;
  }

  /** The warnings that {@code run} prints and the report shows, about inputs and methods. */
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public String toString() {
    return folder;
  }
}
