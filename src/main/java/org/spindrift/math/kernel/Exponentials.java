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

  /** Makes up for counting the exponent's bits from the floor, and not from −1023. */
  private static final double LIFT = 0x1p590;

  /** For each k modulo 64, what turns k's shifted bits into those of 2^(k / 64) / LIFT. */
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
   * Sets the first entries of {@code target} to exp(factor × source + offset). From −299 down it
   * fades to 0, at −301.
   */
  public static void of(double[] target, double factor, double[] source, double offset) {
    double[] rounded = ROUNDED.atLeast(source.length);
    reduce(target, rounded, factor, source, offset);
    raise(rounded, source.length);
    expand(target, rounded, source.length);
  }

  private static void reduce(
      double[] rests, double[] rounded, double factor, double[] source, double offset) {
    for (int j = 0; j < source.length; j++) {
      double x = Math.min(710, Math.max(FLOOR * STEPS * STEP, factor * source[j] + offset));
      double sum = x * (1 / STEP) + ROUNDER;
      double k = sum - ROUNDER;
      rounded[j] = sum;
      rests[j] = x - k * STEP_HEAD - k * STEP_TAIL;
    }
  }

  /** Turns each rounded k into its power of two. */
  private static void raise(double[] rounded, int length) {
    for (int j = 0; j < length; j++) {
      long k = Double.doubleToRawLongBits(rounded[j]);
      rounded[j] = Double.longBitsToDouble((k << SHIFT) + POWERS[(int) k & (POWERS.length - 1)]);
    }
  }

  /** Taylor's series, which leaves out less than 2⁻⁵⁴. */
  private static void expand(double[] rests, double[] powers, int length) {
    for (int j = 0; j < length; j++) {
      double r = rests[j];
      rests[j] =
          powers[j]
              * (LIFT
                  + r
                      * (LIFT
                          + r * (LIFT / 2 + r * (LIFT / 6 + r * (LIFT / 24 + r * (LIFT / 120))))));
    }
  }
}
