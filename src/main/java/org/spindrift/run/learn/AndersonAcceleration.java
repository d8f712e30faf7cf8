package org.spindrift.run.learn;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;

/**
 * Anderson's acceleration of a fixed-point iteration: of the last few points, it finds the
 * combination whose step is shortest, and takes that step.
 */
public final class AndersonAcceleration {
  private static final int MOST_REMEMBERED = 10;

  /** Added to the correlations of the steps' differences, which soon become dependent. */
  private static final double RIDGE = 1e-10;

  private final List<double[]> images = new ArrayList<>();
  private final List<double[]> steps = new ArrayList<>();

  /** Notes where the iteration takes a point, and proposes a better place, after the first time. */
  public Optional<double[]> propose(double[] point, double[] image) {
    double[] step = Vectors.plus(image, -1, point);
    double[][] changes =
        steps.stream().map(old -> Vectors.plus(step, -1, old)).toArray(double[][]::new);
    double[][] moves =
        images.stream().map(old -> Vectors.plus(image, -1, old)).toArray(double[][]::new);
    images.add(image);
    steps.add(step);
    if (steps.size() > Math.min(MOST_REMEMBERED, point.length)) {
      images.remove(0);
      steps.remove(0);
    }
    if (changes.length == 0 || !Stream.of(changes).allMatch(Vectors::isFinite)) {
      return Optional.empty();
    }
    double[][] normal = Rows.zeros(changes.length, changes.length);
    Rows.addProducts(normal, changes);
    double[] right = new double[changes.length];
    for (int k = 0; k < right.length; k++) {
      normal[k][k] *= 1 + RIDGE;
      right[k] = Vectors.dot(changes[k], step);
    }
    Covariance system = Covariance.computed(normal);
    if (system.isSingular()) {
      return Optional.empty();
    }
    double[][] weights = {system.whitenedTransposed(system.whitened(right))};
    return Optional.of(Vectors.plus(image, -1, Rows.product(weights, moves)[0]));
  }
}
