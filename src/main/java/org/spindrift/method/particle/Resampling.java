package org.spindrift.method.particle;

import java.io.Serializable;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;
import org.spindrift.method.LogWeights;

/** The resampling schemes. Each is exact over the whole ensemble, however it is cut into blocks. */
public enum Resampling {
  SYSTEMATIC,
  STRATIFIED,
  RESIDUAL,
  MULTINOMIAL;

  /** How many offspring each block has, which the driver knows, and how a block shares them out. */
  interface Offspring extends Serializable {
    /** One count for each block; they sum to the ensemble's size. */
    int[] counts();

    /** Entry j is the number of offspring of the block's particles 0 to j together. */
    int[] ends(int block, LogWeights weights);
  }

  Offspring plan(Blocks<Particles> blocks, WeightSummary summary, int members, Draws draws) {
    // Scaled by their own sum: far from 0, the log of the total has too few digits to make them N.
    LogWeights totals = LogWeights.of(summary.blockLogTotals(), 0);
    double[] expected = Vectors.affine(totals.relative(), members / totals.sum(), 0);
    return switch (this) {
      case SYSTEMATIC -> {
        double offset = draws.uniform(Draws.Purpose.RESAMPLING, 0);
        yield SystematicResampling.of(expected, members, point -> offset);
      }
      case STRATIFIED ->
          SystematicResampling.of(
              expected, members, point -> draws.uniform(Draws.Purpose.RESAMPLING, point));
      case RESIDUAL -> MultinomialResampling.residual(blocks, expected, members, draws);
      case MULTINOMIAL -> MultinomialResampling.multinomial(expected, members, draws);
    };
  }
}
