package org.spindrift.io.parquet;

import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;

/** What a file's footer tells of a row group, by which a reader can pass it over. */
public final class RowGroupStatistics {
  private final BlockMetaData block;

  RowGroupStatistics(BlockMetaData block) {
    this.block = block;
  }

  /** False only if the column surely has no number from {@code least} to {@code most}. */
  public boolean mayHold(String column, double least, double most) {
    for (ColumnChunkMetaData chunk : block.getColumns()) {
      if (chunk.getPath().toDotString().equals(column)
          && chunk.getStatistics().hasNonNullValue()
          && chunk.getStatistics().genericGetMin() instanceof Number low
          && chunk.getStatistics().genericGetMax() instanceof Number high) {
        return low.doubleValue() <= most && high.doubleValue() >= least;
      }
    }
    return true;
  }

  public boolean mayHold(String column, double value) {
    return mayHold(column, value, value);
  }
}
