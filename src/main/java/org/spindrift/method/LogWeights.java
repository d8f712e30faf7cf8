package org.spindrift.method;

import java.io.Serializable;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Exponentials;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Shares;

/**
 * The weights of one block. Weight j is exp(logs[j] + shift), so that normalising touches no array.
 *
 * @param top the largest of the logs
 * @param relative exp(logs[j] − top), computed once
 * @param sum the sum of {@code relative}
 * @param squares the sum of its squares
 */
public record LogWeights(
    double[] logs, double shift, double top, double[] relative, double sum, double squares)
    implements Serializable {

  /** The concentration beyond which one particle has all the weight. */
  public static final double COLLAPSED = 1 - 1e-10;

  /** Throws unless the particles' total weight, given as a log, is positive and finite. */
  public static void requirePositive(double logTotal) {
    if (!Double.isFinite(logTotal)) {
      throw new DivergenceException(
          logTotal < 0 ? "every particle has weight 0" : "a particle's weight is not a number");
    }
  }

  public static LogWeights of(double[] logs, double shift) {
    return of(logs, shift, new double[logs.length]);
  }

  /** Writes over {@code relative}. */
  public static LogWeights of(double[] logs, double shift, double[] relative) {
    // Finite even if every log is −∞, so that those give weights of 0 and not NaN.
    double top = -Double.MAX_VALUE;
    for (double log : logs) {
      if (log > top) {
        top = log;
      }
    }
    Exponentials.of(relative, 1, logs, -top);
    double evenSum = 0;
    double oddSum = 0;
    double evenSquares = 0;
    double oddSquares = 0;
    for (int j = 1; j < relative.length; j += 2) {
      evenSum += relative[j - 1];
      oddSum += relative[j];
      evenSquares += relative[j - 1] * relative[j - 1];
      oddSquares += relative[j] * relative[j];
    }
    double last = relative.length % 2 == 0 ? 0 : relative[relative.length - 1];
    double sum = evenSum + oddSum + last;
    return new LogWeights(logs, shift, top, relative, sum, evenSquares + oddSquares + last * last);
  }

  /** For {@code count} of an ensemble of {@code members} equal particles. */
  public static LogWeights equal(int count, int members) {
    // Logs of 1, less 1 in the shift, so that both arrays can be the shared one.
    double[] ones = Vectors.ones(count);
    return new LogWeights(ones, -1 - Math.log(members), 1, ones, count, count);
  }

  /** Whether the arrays are those that all equal weights have in common. */
  public boolean isShared() {
    return logs == relative;
  }

  /** A new array of the log-weights. */
  public double[] values() {
    return Vectors.affine(logs, 1, shift);
  }

  public LogWeights shifted(double by) {
    return new LogWeights(logs, shift + by, top, relative, sum, squares);
  }

  public double logTotal() {
    return top + shift + Math.log(sum);
  }

  /** Σw² over (Σw)², which is one over the effective sample size. */
  public double concentration() {
    return sum == 0 ? 0 : squares / (sum * sum);
  }

  /** The log of the sum of two weights, from their logs and their shares of that sum. */
  public static double logSum(double first, double second, Shares shares) {
    return Math.max(first, second) - Math.log(Math.max(shares.first(), shares.second()));
  }
}
