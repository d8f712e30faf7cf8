package org.spindrift.run.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;

/**
 * Accelerates a fixed-point iteration x ← g(x) (Anderson 1965). It finds the affine combination of
 * the last few points with the least residual g(x) − x, and proposes the same combination of their
 * images.
 */
final class AndersonAcceleration {
  private static final int MEMORY = 10;

  /** Relative, on the normal equations' diagonal: the residuals soon become nearly dependent. */
  private static final double RIDGE = 1e-10;

  private final List<double[]> images = new ArrayList<>();
  private final List<double[]> residuals = new ArrayList<>();

  /** Records a point and its image under g. Empty at first, and if the least squares fail. */
  Optional<double[]> propose(double[] point, double[] image) {
    double[] residual = Vectors.plus(image, -1, point);
    double[][] residualChanges = differences(residual, residuals);
    double[][] imageChanges = differences(image, images);
    images.add(image);
    residuals.add(residual);
    if (residuals.size() > Math.min(MEMORY, point.length)) {
      images.remove(0);
      residuals.remove(0);
    }
    if (residualChanges.length == 0 || !Stream.of(residualChanges).allMatch(Vectors::isFinite)) {
      return Optional.empty();
    }
    double[][] normal = Rows.zeros(residualChanges.length, residualChanges.length);
    Rows.addProducts(normal, residualChanges);
    double[] right = new double[residualChanges.length];
    for (int k = 0; k < right.length; k++) {
      normal[k][k] *= 1 + RIDGE;
      right[k] = Vectors.dot(residualChanges[k], residual);
    }
    Covariance system = Covariance.computed(normal);
    if (system.isSingular()) {
      return Optional.empty();
    }
    double[][] weights = {system.solve(right)};
    return Optional.of(Vectors.plus(image, -1, Rows.product(weights, imageChanges)[0]));
  }

  private static double[][] differences(double[] latest, List<double[]> earlier) {
    return earlier.stream().map(old -> Vectors.plus(latest, -1, old)).toArray(double[][]::new);
  }
}
