package org.spindrift.observation.placed;

import java.io.Serializable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.geometry.Geometry;

/** The files of the sensors whose rows have places. It holds none of their rows. */
public interface PlacedSource extends Serializable {

  /**
   * Reads a cycle's values where the blocks live, with a block for each of {@link
   * PlacedValues#tiles}. Their order depends on the files alone.
   *
   * @param variances of each entry of all the sensors, for values that have none of their own
   */
  Blocks<PlacedValues> read(int cycle, double[] variances, Workspace workspace);

  /** The most values that any cycle has, after merging, or an upper bound of that. */
  int largestBatch();

  /** A hash of a cycle's rows, which tells a resumed run whether they have changed. */
  long digest(int cycle);

  /** Where the state's components lie. */
  Geometry geometry();
}
