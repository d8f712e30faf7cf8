package org.spindrift.math.random;

import java.util.Arrays;

/**
 * The ziggurat method for normal numbers (Marsaglia and Tsang 2000), with 1,024 layers of equal
 * area. A draw takes its layer from the low 10 bits of one random long and its position from the
 * top 53.
 */
final class Ziggurat {
  private static final int LAYERS = 1024;

  /** The tail's start and a layer's area under exp(−x²/2), such that the top layer ends at 1. */
  private static final double TAIL = 4.038849846109505;

  private static final double AREA = 0.0012263246463530852;

  /** Layer i is as wide as edge i, and lies wholly under the curve up to edge i + 1. */
  private static final double[] EDGES = new double[LAYERS + 1];

  private static final double[] HEIGHTS = new double[LAYERS + 1];

  /** The width of one step of a position, in each layer. */
  private static final double[] UNITS = new double[LAYERS];

  static {
    EDGES[1] = TAIL;
    HEIGHTS[1] = StrictMath.exp(-TAIL * TAIL / 2);
    EDGES[0] = AREA / HEIGHTS[1];
    for (int i = 2; i < LAYERS; i++) {
      HEIGHTS[i] = HEIGHTS[i - 1] + AREA / EDGES[i - 1];
      EDGES[i] = Math.sqrt(-2 * StrictMath.log(HEIGHTS[i]));
    }
    HEIGHTS[LAYERS] = 1;
    Arrays.setAll(UNITS, i -> 0x1p-52 * EDGES[i]);
  }

  private Ziggurat() {}

  static double candidate(long bits) {
    return (double) (bits >> 11) * UNITS[(int) bits & (LAYERS - 1)];
  }

  /** Whether a candidate is in its layer's part wholly under the curve. One in 230 is not. */
  static boolean isInside(long bits, double candidate) {
    return Math.abs(candidate) < EDGES[((int) bits & (LAYERS - 1)) + 1];
  }

  /** The slow path, for a candidate in the tail or near the curve. */
  static double finishDraw(long first, RandomStream random) {
    for (long bits = first; ; bits = random.nextLong()) {
      int layer = (int) bits & (LAYERS - 1);
      double x = candidate(bits);
      if (isInside(bits, x)) {
        return x;
      }
      if (layer == 0) {
        return Math.copySign(tail(random), x);
      }
      if (isUnderCurve(layer, Math.abs(x), random.nextDouble())) {
        return x;
      }
    }
  }

  /**
   * Whether a point in the outer part of a layer, a {@code share} of the way up, is under the
   * curve. The curvature is at most 1, so a chord over a width w is within w²/8 of the curve, and
   * only a point that near needs the exponential.
   */
  static boolean isUnderCurve(int layer, double x, double share) {
    double width = EDGES[layer] - EDGES[layer + 1];
    double rise = HEIGHTS[layer + 1] - HEIGHTS[layer];
    double aboveChord = rise * (share * width - (EDGES[layer] - x));
    return Math.abs(aboveChord) > width * (width * width / 8 + 1e-12)
        ? aboveChord < 0
        : HEIGHTS[layer] + share * rise < Math.exp(-x * x / 2);
  }

  private static double tail(RandomStream random) {
    while (true) {
      double beyond = -Math.log(1 - random.nextDouble()) / TAIL;
      if (-2 * Math.log(1 - random.nextDouble()) > beyond * beyond) {
        return TAIL + beyond;
      }
    }
  }
}
