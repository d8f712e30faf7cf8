package org.spindrift.math.linalg;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.Validate;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.RandomStream;

/**
 * A covariance matrix, possibly singular, held as its lower-triangular root. A zero on the root's
 * diagonal has only zeros below it.
 */
public record Covariance(LinearMap root) implements Serializable {
  private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

  /** How far a user's rounded matrix may be from symmetric or semi-definite, as a correlation. */
  private static final double INPUT_TOLERANCE = 1e-9;

  public static Covariance isotropic(int size, double variance) {
    return new Covariance(LinearMap.identity(size).scaled(Math.sqrt(variance)));
  }

  public static Covariance diagonal(double... variances) {
    return new Covariance(LinearMap.diagonal(Arrays.stream(variances).map(Math::sqrt).toArray()));
  }

  /**
   * Factorises a matrix that a user wrote.
   *
   * @throws IllegalArgumentException with the cause, unless it is symmetric and semi-definite
   */
  public static Covariance checked(double[][] matrix) {
    String asymmetric = "is not symmetric: entries [%d][%d] and [%2$d][%1$d] differ";
    String indefinite = "is indefinite: components %d and %d have a correlation beyond 1";
    for (int i = 0; i < matrix.length; i++) {
      Validate.isTrue(matrix[i][i] >= 0, "has the negative variance %s", matrix[i][i]);
      for (int j = 0; j < i; j++) {
        double largest = Math.sqrt(matrix[i][i]) * Math.sqrt(matrix[j][j]);
        double asymmetry = Math.abs(matrix[i][j] - matrix[j][i]);
        Validate.isTrue(asymmetry <= INPUT_TOLERANCE * largest, asymmetric, i, j);
        Validate.isTrue(
            Math.abs(matrix[i][j]) <= (1 + INPUT_TOLERANCE) * largest, indefinite, j, i);
      }
    }
    return Cholesky.factor(matrix, -INPUT_TOLERANCE * matrix.length);
  }

  /** Factorises a computed matrix, which is semi-definite up to rounding. */
  public static Covariance computed(double[][] matrix) {
    if (!Arrays.stream(matrix).allMatch(Vectors::isFinite)) {
      throw new DivergenceException("a covariance is not finite");
    }
    return Cholesky.factor(matrix, Double.NEGATIVE_INFINITY);
  }

  /** The covariance of independent parts, one after another. */
  public static Covariance independent(List<Covariance> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    LinearMap.Builder builder = new LinearMap.Builder();
    int shift = 0;
    for (Covariance part : parts) {
      builder.copyRows(part.root, shift);
      shift += part.size();
    }
    return new Covariance(builder.build(shift));
  }

  public int size() {
    return root.rows();
  }

  public boolean isZero() {
    return root.isZero();
  }

  public boolean isDiagonal() {
    return root.isDiagonal();
  }

  public boolean isSingular() {
    for (int row = 0; row < size(); row++) {
      if (root.pivot(row) == 0) {
        return true;
      }
    }
    return false;
  }

  public Covariance times(double factor) {
    return factor == 1 ? this : new Covariance(root.scaled(Math.sqrt(factor)));
  }

  /** The marginal covariance of some components, whose root is not a part of this root. */
  public Covariance select(int[] components) {
    if (isDiagonal()) {
      return new Covariance(
          LinearMap.diagonal(Arrays.stream(components).mapToDouble(root::pivot).toArray()));
    }
    double[][] rows = root.select(components).dense();
    return new GivensRoot(rows.length)
        .withScales(Rows.norms(rows))
        .absorbColumns(rows)
        .covariance();
  }

  /** The same correlations with other variances. NaN keeps a component's own. */
  public Covariance withVariances(double[] others) {
    double[] old = variances();
    LinearMap.Builder builder = new LinearMap.Builder();
    for (int row = 0; row < old.length; row++) {
      double variance = Double.isNaN(others[row]) ? old[row] : others[row];
      if (old[row] == 0) {
        builder.add(row, Math.sqrt(variance));
      }
      for (int k = root.start(row); k < root.start(row + 1) && old[row] > 0; k++) {
        builder.add(root.column(k), root.value(k) * Math.sqrt(variance / old[row]));
      }
      builder.endRow();
    }
    return new Covariance(builder.build(old.length));
  }

  public double[] variances() {
    double[] variances = new double[size()];
    for (int row = 0; row < variances.length; row++) {
      for (int k = root.start(row); k < root.start(row + 1); k++) {
        variances[row] += root.value(k) * root.value(k);
      }
    }
    return variances;
  }

  /** The diagonal of HCHᵀ, in time proportional to the entries that it involves. */
  public double[] variancesThrough(LinearMap operator) {
    if (operator.isIdentity()) {
      return variances();
    }
    double[] variances = new double[operator.rows()];
    double[] image = new double[size()];
    for (int row = 0; row < variances.length; row++) {
      for (int k = operator.start(row); k < operator.start(row + 1); k++) {
        for (int e = root.start(operator.column(k)); e < root.start(operator.column(k) + 1); e++) {
          image[root.column(e)] += operator.value(k) * root.value(e);
        }
      }
      for (int k = operator.start(row); k < operator.start(row + 1); k++) {
        for (int e = root.start(operator.column(k)); e < root.start(operator.column(k) + 1); e++) {
          variances[row] += image[root.column(e)] * image[root.column(e)];
          image[root.column(e)] = 0;
        }
      }
    }
    return variances;
  }

  public double[][] dense() {
    double[][] rows = root.dense();
    double[][] matrix = Rows.zeros(rows.length, rows.length);
    Rows.addProducts(matrix, rows);
    return matrix;
  }

  /** Adds an independent draw to each member. */
  public void perturb(double[][] members, RandomStream random) {
    if (isZero()) {
      return;
    }
    if (isDiagonal()) {
      for (int row = 0; row < members.length; row++) {
        random.addNormals(members[row], root.pivot(row));
      }
      return;
    }
    double[][] normals = Rows.zeros(size(), members[0].length);
    for (double[] row : normals) {
      random.addNormals(row, 1);
    }
    root.addProduct(normals, members);
  }

  /** Adds a draw to one state. */
  public void perturb(double[] state, RandomStream random) {
    if (isZero()) {
      return;
    }
    if (root.isIsotropic()) {
      random.addNormals(state, root.pivot(0));
      return;
    }
    double[] normals = new double[state.length];
    for (int row = 0; row < state.length; row++) {
      normals[row] = random.normal();
      for (int k = root.start(row); k < root.start(row + 1); k++) {
        state[row] += root.value(k) * normals[root.column(k)];
      }
    }
  }

  /** Replaces each column r by L⁻¹r. A row with a zero pivot is left undivided. */
  public void whiten(double[][] residuals) {
    for (int row = 0; row < residuals.length; row++) {
      int k = root.start(row);
      // Only a row's last entry can be on the diagonal.
      for (; k + 4 < root.start(row + 1); k += 4) {
        subtractFour(residuals[row], residuals, k);
      }
      for (; k < root.start(row + 1); k++) {
        if (root.column(k) < row) {
          Vectors.addScaled(residuals[row], -root.value(k), residuals[root.column(k)]);
        } else if (root.value(k) != 0) {
          Vectors.rescale(residuals[row], 1 / root.value(k), 0);
        }
      }
    }
  }

  /**
   * Four rows in one pass, since loop overhead dominates on short rows. Unlike {@link
   * Rows#addCombination}, it rounds as four passes would.
   */
  private void subtractFour(double[] target, double[][] rows, int entry) {
    double a = root.value(entry);
    double b = root.value(entry + 1);
    double c = root.value(entry + 2);
    double d = root.value(entry + 3);
    double[] as = rows[root.column(entry)];
    double[] bs = rows[root.column(entry + 1)];
    double[] cs = rows[root.column(entry + 2)];
    double[] ds = rows[root.column(entry + 3)];
    for (int j = 0; j < target.length; j++) {
      target[j] = target[j] - a * as[j] - b * bs[j] - c * cs[j] - d * ds[j];
    }
  }

  /** L⁻¹r for one residual, as {@link #whiten} gives it for many. */
  public double[] whitened(double[] residual) {
    double[] white = residual.clone();
    for (int row = 0; row < white.length; row++) {
      for (int k = root.start(row); k < root.start(row + 1); k++) {
        if (root.column(k) < row) {
          white[row] -= root.value(k) * white[root.column(k)];
        } else if (root.value(k) != 0) {
          white[row] /= root.value(k);
        }
      }
    }
    return white;
  }

  /** L⁻ᵀr, for a covariance that is not singular. */
  public double[] whitenedTransposed(double[] residual) {
    double[] result = residual.clone();
    for (int row = result.length - 1; row >= 0; row--) {
      result[row] /= root.pivot(row);
      for (int k = root.start(row); k < root.start(row + 1) - 1; k++) {
        result[root.column(k)] -= root.value(k) * result[row];
      }
    }
    return result;
  }

  /** The x for which this covariance times x is the given vector. It must not be singular. */
  public double[] solve(double[] right) {
    return whitenedTransposed(whitened(right));
  }

  /** {@link #whitened} of each row. */
  public double[][] whitenedRows(double[][] rows) {
    if (!isDiagonal() || isSingular()) {
      return Rows.each(rows, this::whitened);
    }
    double[] scales = new double[size()];
    Arrays.setAll(scales, i -> 1 / root.pivot(i));
    return Rows.each(rows, row -> Vectors.times(row, scales));
  }

  /** The log of the normal density at its mean, over the directions that have variance. */
  public double logPeak() {
    double sum = 0;
    double last = 0;
    double term = 0;
    for (int row = 0; row < size(); row++) {
      double pivot = root.pivot(row);
      if (pivot != last) {
        last = pivot;
        term = pivot == 0 ? 0 : 0.5 * LOG_TWO_PI + Math.log(pivot);
      }
      sum -= term;
    }
    return sum;
  }

  /** Whitens the residuals in place, and adds the normal log-density of each to {@code logs}. */
  public void addLogDensity(double[][] residuals, double[] logs) {
    whiten(residuals);
    Vectors.rescale(logs, 1, logPeak());
    for (double[] row : residuals) {
      subtractHalfSquares(logs, row, 0, 1);
    }
  }

  /** Adds the log-density of {@code values} about each member's means, which it leaves alone. */
  public void addLogDensity(double[] values, double[][] means, double[] logs) {
    if (!isDiagonal() || isSingular()) {
      addLogDensity(Rows.residuals(values, means), logs);
      return;
    }
    Vectors.rescale(logs, 1, logPeak());
    for (int row = 0; row < means.length; row++) {
      subtractHalfSquares(logs, means[row], values[row], 1 / root.pivot(row));
    }
  }

  private static void subtractHalfSquares(
      double[] logs, double[] row, double centre, double scale) {
    for (int j = 0; j < logs.length; j++) {
      double white = (row[j] - centre) * scale;
      logs[j] -= 0.5 * white * white;
    }
  }
}
