package org.spindrift.io.parquet;

import java.util.Objects;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.jspecify.annotations.Nullable;

/** What the footer records of a row group's columns, so that a scan can skip the group unread. */
public final class RowGroupStatistics {
  private final BlockMetaData block;

  RowGroupStatistics(BlockMetaData block) {
    this.block = block;
  }

  /** False only if the column certainly has no number from {@code min} to {@code max}. */
  public boolean mayHold(String column, double min, double max) {
    Statistics<?> statistics = of(column);
    if (statistics != null
        && statistics.hasNonNullValue()
        && statistics.genericGetMin() instanceof Number low
        && statistics.genericGetMax() instanceof Number high) {
      return low.doubleValue() <= max && high.doubleValue() >= min;
    }
    return true;
  }

  public boolean mayHold(String column, double value) {
    return mayHold(column, value, value);
  }

  int nulls(String column) {
    return Math.toIntExact(Objects.requireNonNull(of(column)).getNumNulls());
  }

  private @Nullable Statistics<?> of(String column) {
    for (ColumnChunkMetaData chunk : block.getColumns()) {
      if (chunk.getPath().toDotString().equals(column)) {
        return chunk.getStatistics();
      }
    }
    return null;
  }
}
