package org.spindrift.method.particle;

import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.method.LogWeights;

/**
 * Multinomial and residual resampling. The driver draws how many offspring fall to each block, and
 * each block draws its own among its particles, which together is one multinomial draw.
 *
 * @param expected each block's expected offspring if particles get their sure copies first, as in
 *     residual resampling, and otherwise empty
 */
record MultinomialResampling(int[] counts, double[] expected, Draws draws)
    implements Resampling.Offspring {

  static MultinomialResampling multinomial(double[] expected, int members, Draws draws) {
    return new MultinomialResampling(share(members, expected, draws), new double[0], draws);
  }

  /** Needs a pass of its own, since sure copies depend on the total weight. */
  static MultinomialResampling residual(
      Blocks<Particles> blocks, double[] expected, int members, Draws draws) {
    Blocks.Mapper<Particles, double[]> sureAndRest =
        (i, block) -> {
          int[] copies = new int[block.size()];
          double rest = Vectors.sum(remainders(block.weights(), expected[i], copies));
          return new double[] {Arrays.stream(copies).sum(), rest};
        };
    double[][] pairs = blocks.map(sureAndRest).collect().toArray(double[][]::new);
    int sure = (int) Vectors.sum(Rows.column(pairs, 0));
    int[] counts = share(members - sure, Rows.column(pairs, 1), draws);
    Arrays.setAll(counts, i -> counts[i] + (int) pairs[i][0]);
    return new MultinomialResampling(counts, expected, draws);
  }

  /** Fills {@code copies} with the whole part of each expected count, and returns the rest. */
  static double[] remainders(LogWeights weights, double expected, int[] copies) {
    double[] rest =
        Vectors.affine(weights.relative(), expected == 0 ? 0 : expected / weights.sum(), 0);
    for (int j = 0; j < copies.length; j++) {
      // Equal weights must give one copy each, though N × (1/N) may round to just below 1.
      copies[j] = (int) (rest[j] * (1 + 1e-12));
      rest[j] = Math.max(0, rest[j] - copies[j]);
    }
    return rest;
  }

  /** A multinomial draw, as a binomial draw for each block in turn. */
  private static int[] share(int total, double[] masses, Draws draws) {
    RandomStream random = draws.stream(Draws.Purpose.RESAMPLING_BLOCKS, 0);
    int last = AncestorIndices.lastAlive(masses);
    double[] fromHere = new double[last + 2];
    for (int i = last; i >= 0; i--) {
      fromHere[i] = fromHere[i + 1] + masses[i];
    }
    int[] counts = new int[masses.length];
    int left = total;
    for (int i = 0; i < last; i++) {
      counts[i] = random.binomial(left, masses[i] / fromHere[i]);
      left -= counts[i];
    }
    counts[last] = left;
    return counts;
  }

  @Override
  public int[] ends(int block, LogWeights weights) {
    int[] ends = new int[weights.relative().length];
    double[] masses =
        expected.length == 0 ? weights.relative() : remainders(weights, expected[block], ends);
    draw(counts[block] - Arrays.stream(ends).sum(), masses, block, ends);
    for (int j = 1; j < ends.length; j++) {
      ends[j] += ends[j - 1];
    }
    return ends;
  }

  /**
   * Partial sums of exponential numbers, over their total, are sorted uniform numbers. The stream
   * is read twice, so memory stays that of a block even if it has all the offspring.
   */
  private void draw(int total, double[] masses, int block, int[] copies) {
    DoubleSupplier spacings = draws.stream(Draws.Purpose.RESAMPLING, block).exponentials();
    double length = 0;
    for (int k = 0; k <= total; k++) {
      length += spacings.getAsDouble();
    }
    spacings = draws.stream(Draws.Purpose.RESAMPLING, block).exponentials();
    double scale = Vectors.sum(masses) / length;
    int last = AncestorIndices.lastAlive(masses);
    double point = 0;
    double reach = masses[0];
    for (int k = 0, j = 0; k < total; k++) {
      point += scale * spacings.getAsDouble();
      while (j < last && reach <= point) {
        reach += masses[++j];
      }
      copies[j]++;
    }
  }
}
