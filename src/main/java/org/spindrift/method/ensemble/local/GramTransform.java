package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.BlockProduct;
import org.spindrift.math.kernel.LaneLoops;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/**
 * Finds a domain's transform from A = I + S'S, through A^(-1/2) or A^-1.
 *
 * <p>The members' predicted anomalies are the first columns of S over their scale. So the gain form
 * of the square root (Bishop et al. 2017), X - Z f(S'S) S'HX, needs just those columns of A^(-1/2)
 * - I, and the gain times HX those of I - A^-1.
 */
final class GramTransform {
  /** The rounding error, relative to the forecast's spread, is about 1e-16 times this. */
  private static final double MAX_EIGENVALUE = 1e5;

  /** Above this the gain is refined once, since its error grows with the eigenvalue's square. */
  private static final double MAX_UNREFINED = 3e3;

  /** The observations that are multiplied at a time, which stay in the level-1 cache. */
  private static final int CHUNK = 64;

  private final ObservationRows observed;
  private final LocalScheme scheme;
  private final int order;
  private final double[][] tapered;

  /** S'S, and below it a row for S'd and for S' times each member's perturbations. */
  private final double[][] gram;

  private final CholeskyInverse inverse;

  /** These have a column for the innovations, and one for each member's perturbations. */
  private final double[][] projected;

  private final double[][] halfSolved;
  private final double[][] solved;
  private final double[][] residual;
  private final InverseRoot inverseRoot;
  private final double[][] weights;

  GramTransform(ObservationRows observed, LocalScheme scheme) {
    this.observed = observed;
    this.scheme = scheme;
    order = observed.order;
    int size = BlockProduct.padded(order);
    tapered = Rows.zeros(CHUNK, BlockProduct.padded(observed.width));
    gram = Rows.zeros(BlockProduct.padded(observed.width), size);
    inverse = new CholeskyInverse(order);
    int sides = BlockProduct.padded(observed.width - order);
    projected = Rows.zeros(size, sides);
    halfSolved = Rows.zeros(size, sides);
    solved = Rows.zeros(size, sides);
    residual = Rows.zeros(size, sides);
    inverseRoot = new InverseRoot(order);
    weights = observed.newWeights();
  }

  /** Valid until the next call. Null where S'S is too large to use without loss, or not finite. */
  @Nullable DomainTransform solve(NearObservations near) {
    sumProducts(near);
    double norm = Math.sqrt(sumOfSquares(gram));
    if (!(norm <= MAX_EIGENVALUE)) {
      return null;
    }
    boolean isRoot = scheme == LocalScheme.SQUARE_ROOT;
    double[][] power = isRoot ? inverseRoot.of(gram, norm) : inverse.of(gram);
    setAnomalyWeights(power);
    addGains(power, norm);
    double trace = isRoot ? sumOfSquares(power) : trace(power);
    return new DomainTransform(weights, Math.max(0, order - trace));
  }

  private double trace(double[][] matrix) {
    double sum = 0;
    for (int i = 0; i < order; i++) {
      sum += matrix[i][i];
    }
    return sum;
  }

  private void sumProducts(NearObservations near) {
    for (double[] row : gram) {
      Arrays.fill(row, 0);
    }
    for (int first = 0; first < near.count; first += CHUNK) {
      int depth = Math.min(CHUNK, near.count - first);
      BlockProduct.gather(tapered, depth, observed.rows, near.observations, near.tapers, first);
      new BlockProduct(gram, 1, gram, 1, tapered, tapered, depth).fillLower(observed.width, order);
    }
    BlockProduct.mirror(gram, order);
  }

  private double sumOfSquares(double[][] matrix) {
    double sum = 0;
    for (int i = 0; i < order; i++) {
      sum += 2 * LaneLoops.dot(matrix[i], matrix[i], 0, i) + matrix[i][i] * matrix[i][i];
    }
    return sum;
  }

  private void setAnomalyWeights(double[][] power) {
    int members = observed.members;
    double share = scheme == LocalScheme.HALF_GAIN ? 0.5 : 1;
    for (int i = 0; i < order; i++) {
      double factor = share * observed.scales[i] / observed.scales[0];
      double[] row = weights[i];
      double[] source = power[i];
      for (int j = 0; j < members; j++) {
        row[j] = factor * source[j];
      }
      if (i < members) {
        row[i] -= share;
      }
    }
  }

  /** Adds the gain times the innovations, and times any perturbations. */
  private void addGains(double[][] power, double norm) {
    int sides = observed.width - order;
    for (int i = 0; i < order; i++) {
      for (int side = 0; side < sides; side++) {
        projected[i][side] = gram[order + side][i];
      }
    }
    applyInverse(power, projected, 0, projected);
    if (norm > MAX_UNREFINED) {
      multiply(residual, 1, projected, -1, gram, solved);
      for (int i = 0; i < order; i++) {
        Vectors.addScaled(residual[i], -1, solved[i]);
      }
      applyInverse(power, residual, 1, solved);
    }
    for (int i = 0; i < order; i++) {
      weights[i][observed.members] = observed.scales[i] * solved[i][0];
      for (int side = 1; side < sides; side++) {
        weights[i][side - 1] += observed.scales[i] * solved[i][side];
      }
    }
  }

  /** Sets solved to keep × base + A^-1 sides. */
  private void applyInverse(double[][] power, double[][] sides, double keep, double[][] base) {
    boolean isRoot = scheme == LocalScheme.SQUARE_ROOT;
    if (isRoot) {
      multiply(halfSolved, 0, projected, 1, power, sides);
    }
    multiply(solved, keep, base, 1, power, isRoot ? halfSolved : sides);
  }

  private void multiply(
      double[][] result,
      double keep,
      double[][] base,
      double factor,
      double[][] symmetric,
      double[][] sides) {
    new BlockProduct(result, keep, base, factor, symmetric, sides, order)
        .fill(order, 0, sides[0].length);
  }
}
