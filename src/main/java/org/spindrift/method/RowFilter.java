package org.spindrift.method;

import org.spindrift.blocks.Blocks;

/** A filter whose belief is blocks of rows, which are saved as they are. */
public interface RowFilter extends Filter<Blocks<double[][]>> {
  @Override
  default Blocks<double[][]> save(Blocks<double[][]> belief) {
    return belief;
  }

  @Override
  default Blocks<double[][]> restore(Blocks<double[][]> saved) {
    return saved;
  }
}
