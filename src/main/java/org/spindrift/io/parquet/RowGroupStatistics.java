package org.spindrift.io.parquet;

import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;

/** What the footer records of a row group's columns, so that a scan can skip the group unread. */
public record RowGroupStatistics(BlockMetaData block) {
  /** False only if the column certainly has no number from {@code min} to {@code max}. */
  public boolean mayHold(String column, double min, double max) {
    for (ColumnChunkMetaData chunk : block.getColumns()) {
      Statistics<?> statistics = chunk.getStatistics();
      if (chunk.getPath().toDotString().equals(column)
          && statistics != null
          && statistics.hasNonNullValue()
          && statistics.genericGetMin() instanceof Number low
          && statistics.genericGetMax() instanceof Number high) {
        return low.doubleValue() <= max && high.doubleValue() >= min;
      }
    }
    return true;
  }

  public boolean mayHold(String column, double value) {
    return mayHold(column, value, value);
  }
}
