package org.spindrift.io.parquet;

import java.io.Serializable;
import java.util.List;

/** The name and the columns of a flat result table. */
public record TableSchema(String name, List<Column> columns) implements Serializable {
  /** What a column holds. Any cell may be null. */
  public enum Type {
    INTEGER,
    LONG,
    NUMBER,
    FLAG,
    TEXT,
    /** Microseconds since 1970 in UTC when written, and an {@link java.time.Instant} when read. */
    TIMESTAMP;

    public Column named(String name) {
      return new Column(name, this);
    }
  }

  /** One column. */
  public record Column(String name, Type type) implements Serializable {}

  public List<String> names() {
    return columns.stream().map(Column::name).toList();
  }
}
