package org.spindrift.method.particle;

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

  Offspring plan(Blocks<Particles> blocks, WeightSummary census, int members, Draws draws) {
    // Scaled by their own sum: far from 0, the log of the total has too few digits to make them N.
    LogWeights totals = LogWeights.of(census.blockLogTotals(), 0);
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
