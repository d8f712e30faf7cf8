package org.spindrift.method.particle;

import java.io.Serializable;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.Vectors;

/**
 * The weights of one block. Weight j is exp(logs[j] + shift), so that normalising touches no array.
 *
 * @param top the largest of the logs
 * @param relative exp(logs[j] − top), computed once
 * @param sum the sum of {@code relative}
 */
record LogWeights(double[] logs, double shift, double top, double[] relative, double sum)
    implements Serializable {

  /** The concentration beyond which one particle has all the weight. */
  static final double COLLAPSED = 1 - 1e-10;

  /** Takes the log of the particles' total weight. */
  static void requireAlive(double logTotal) {
    if (!Double.isFinite(logTotal)) {
      throw new DivergenceException(
          logTotal < 0 ? "every particle has weight 0" : "a particle's weight is not a number");
    }
  }

  static LogWeights of(double[] logs, double shift) {
    // Finite even if every log is −∞, so that those give weights of 0 and not NaN.
    double top = -Double.MAX_VALUE;
    for (double log : logs) {
      if (log > top) {
        top = log;
      }
    }
    double[] relative = new double[logs.length];
    for (int j = 0; j < logs.length; j++) {
      double log = logs[j] - top;
      // Smaller weights count for nothing in any sum, and would lead to slow subnormal products.
      relative[j] = log < -300 ? 0 : Math.exp(log);
    }
    return new LogWeights(logs, shift, top, relative, Vectors.sum(relative));
  }

  /** For {@code count} of an ensemble of {@code members} equal particles. */
  static LogWeights equal(int count, int members) {
    // Logs of 1, less 1 in the shift, so that both arrays can be the shared one.
    return new LogWeights(
        Vectors.ones(count), -1 - Math.log(members), 1, Vectors.ones(count), count);
  }

  /** A new array of the log-weights. */
  double[] values() {
    return Vectors.affine(logs, 1, shift);
  }

  LogWeights shifted(double by) {
    return new LogWeights(logs, shift + by, top, relative, sum);
  }

  double logTotal() {
    return top + shift + Math.log(sum);
  }

  /** Σw² over (Σw)², which is one over the effective sample size. */
  double concentration() {
    return sum == 0 ? 0 : Vectors.dot(relative, relative) / (sum * sum);
  }
}
