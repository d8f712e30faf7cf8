package org.spindrift.math.kernel;

import java.util.stream.IntStream;

/**
 * The exponentials of a whole array, to within two units in the last place. Math.exp is a call for
 * each number, which no loop can be vectorised around. Here x = k (log 2) / 64 + r, and only the
 * step from k to its power of two is left scalar.
 */
public final class Exponentials {
  private static final int STEP_BITS = 6;
  private static final int STEPS = 1 << STEP_BITS;
  private static final int SHIFT = 52 - STEP_BITS;

  /** (log 2) / 64 in two parts, of which the first is short enough that its multiples are exact. */
  private static final double STEP_HEAD = 0x1.62e42feep-1 / STEPS;

  private static final double STEP_TAIL = 0x1.a39ef35793c76p-33 / STEPS;
  private static final double STEP = STEP_HEAD + STEP_TAIL;

  /** Adding this rounds a number to a whole one, and leaves that in the lowest bits. */
  private static final double ROUNDER = 0x1.8p52;

  /**
   * The power of two that gives zero. Smaller results count in no sum, and lead to slow subnormal
   * products.
   */
  private static final int FLOOR = -433;

  /** Compensates for counting the exponent from {@link #FLOOR} and not from −1023. */
  private static final double SCALE = 0x1p590;

  /** For each k mod 64, the addend that turns k's shifted bits into those of 2^(k/64) / SCALE. */
  private static final long[] POWERS =
      IntStream.range(0, STEPS)
          .mapToLong(
              k ->
                  Double.doubleToRawLongBits(StrictMath.pow(2, (double) k / STEPS))
                      - ((long) k << SHIFT)
                      - ((1023L + FLOOR) << 52))
          .toArray();

  private static final ThreadBuffer ROUNDED = new ThreadBuffer();

  private Exponentials() {}

  /**
   * Sets the first entries of {@code target} to exp(factor × source + offset). Accuracy is lost for
   * arguments below −299, and the result is 0 from −301.
   */
  public static void of(double[] target, double factor, double[] source, double offset) {
    double[] rounded = ROUNDED.atLeast(source.length);
    reduce(target, rounded, factor, source, offset);
    toPowers(rounded, source.length);
    multiplyBySeries(target, rounded, source.length);
  }

  private static void reduce(
      double[] remainders, double[] rounded, double factor, double[] source, double offset) {
    for (int j = 0; j < source.length; j++) {
      double x = Math.min(710, Math.max(FLOOR * STEPS * STEP, factor * source[j] + offset));
      double sum = x * (1 / STEP) + ROUNDER;
      double k = sum - ROUNDER;
      rounded[j] = sum;
      remainders[j] = x - k * STEP_HEAD - k * STEP_TAIL;
    }
  }

  /** Turns each rounded k into its power of two. */
  private static void toPowers(double[] rounded, int length) {
    for (int j = 0; j < length; j++) {
      long k = Double.doubleToRawLongBits(rounded[j]);
      rounded[j] = Double.longBitsToDouble((k << SHIFT) + POWERS[(int) k & (POWERS.length - 1)]);
    }
  }

  /** The Taylor series of exp(r), with a truncation error below 2⁻⁵⁴. */
  private static void multiplyBySeries(double[] remainders, double[] powers, int length) {
    for (int j = 0; j < length; j++) {
      double r = remainders[j];
      double higher = SCALE / 2 + r * (SCALE / 6 + r * (SCALE / 24 + r * (SCALE / 120)));
      remainders[j] = powers[j] * (SCALE + r * (SCALE + r * higher));
    }
  }
}
