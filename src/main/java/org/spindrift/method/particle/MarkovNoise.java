package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;

/**
 * Normal noise in which each component depends on the one before alone: wᵢ = aᵢwᵢ₋₁ + sᵢε. That is
 * a diagonal covariance, or one with a tridiagonal inverse.
 *
 * @param links the aᵢ
 * @param deviations the sᵢ
 */
record MarkovNoise(double[] links, double[] deviations) implements Serializable {
  /** How far typed decimals may be from a chain, as a share of a component's deviation. */
  private static final double TYPING = 1e-6;

  /** In a chain, each row of the root is a multiple of the row above, but for the diagonal. */
  static Optional<MarkovNoise> of(Covariance noise) {
    int n = noise.size();
    MarkovNoise chain = new MarkovNoise(new double[n], new double[n]);
    Arrays.setAll(chain.deviations, noise.root()::pivot);
    if (noise.isDiagonal()) {
      return Optional.of(chain);
    }
    double[][] root = noise.root().dense();
    double[] variances = noise.variances();
    for (int i = 1; i < n; i++) {
      chain.links[i] =
          variances[i - 1] == 0 ? 0 : Vectors.dot(root[i], root[i - 1]) / variances[i - 1];
      double[] rest = Vectors.plus(root[i], -chain.links[i], root[i - 1]);
      rest[i] = 0;
      if (Vectors.dot(rest, rest) > TYPING * TYPING * variances[i]
          || (chain.links[i] != 0 && chain.deviations[i] == 0)) {
        return Optional.empty();
      }
    }
    return Optional.of(chain);
  }
}
