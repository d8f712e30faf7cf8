package org.spindrift.math.kernel;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * Loops over whole arrays. The JIT vectorises a loop only if every array has the same index, and
 * never reorders a floating-point sum, so the sums here keep four partial totals themselves.
 */
public final class Vectors {
  private static final int MAX_CACHED_LENGTH = 1 << 14;
  private static final AtomicReferenceArray<double[]> ONES = new AtomicReferenceArray<>(16);

  private Vectors() {}

  /** An array of ones, for unweighted members. It is cached and shared: do not write to it. */
  public static double[] ones(int length) {
    double[] ones = ONES.get(length % ONES.length());
    if (ones == null || ones.length != length) {
      ones = filled(length, 1);
      if (length <= MAX_CACHED_LENGTH) {
        ONES.set(length % ONES.length(), ones);
      }
    }
    return ones;
  }

  /** target += factor × source. */
  public static void addScaled(double[] target, double factor, double[] source) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * source[i];
    }
  }

  /** target = base + factor × source. */
  public static void combine(double[] target, double[] base, double factor, double[] source) {
    for (int i = 0; i < target.length; i++) {
      target[i] = base[i] + factor * source[i];
    }
  }

  /** target = factor × target + offset. */
  public static void rescale(double[] target, double factor, double offset) {
    for (int i = 0; i < target.length; i++) {
      target[i] = factor * target[i] + offset;
    }
  }

  /** target = factor × source + offset. */
  public static void affine(double[] target, double[] source, double factor, double offset) {
    for (int i = 0; i < target.length; i++) {
      target[i] = factor * source[i] + offset;
    }
  }

  /** A new array of factor × source + offset. */
  public static double[] affine(double[] source, double factor, double offset) {
    double[] result = new double[source.length];
    affine(result, source, factor, offset);
    return result;
  }

  /** A new array of a + factor × b. */
  public static double[] plus(double[] a, double factor, double[] b) {
    double[] result = new double[a.length];
    combine(result, a, factor, b);
    return result;
  }

  /** A new array of the products, entry by entry. */
  public static double[] times(double[] a, double[] b) {
    double[] result = new double[a.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = a[i] * b[i];
    }
    return result;
  }

  public static double sum(double[] values) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < values.length - 3; i += 4) {
      s0 += values[i];
      s1 += values[i + 1];
      s2 += values[i + 2];
      s3 += values[i + 3];
    }
    for (; i < values.length; i++) {
      s0 += values[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static double dot(double[] a, double[] b) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < a.length - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static double[] filled(int length, double value) {
    double[] result = new double[length];
    Arrays.fill(result, value);
    return result;
  }

  public static double[] concat(double[] first, double[] second) {
    double[] result = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, result, first.length, second.length);
    return result;
  }

  public static boolean isFinite(double[] values) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  /** The first index at which the cumulative weight exceeds this share; never of zero weight. */
  public static int quantile(double[] weights, double share) {
    double left = share * sum(weights);
    int picked = 0;
    for (int i = 0; i < weights.length && left >= 0; i++) {
      if (weights[i] > 0) {
        picked = i;
        left -= weights[i];
      }
    }
    return picked;
  }

  /** The log of the sum of the exponentials, without overflow. */
  public static double logSumOfExps(double[] logs) {
    double top = -Double.MAX_VALUE;
    for (double log : logs) {
      top = log > top ? log : top;
    }
    double sum = 0;
    for (double log : logs) {
      sum += log - top < -50 ? 0 : Math.exp(log - top);
    }
    return top + Math.log(sum);
  }
}
