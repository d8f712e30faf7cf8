package org.spindrift.model.external;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.ObjIntConsumer;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.Bounds;
import org.spindrift.model.ModelException;

/**
 * A Jacobian by central differences, a few columns at a time. At a bound they are one-sided.
 *
 * @param function maps states laid out as {@code [component][member]} into its second argument
 */
record NumericalJacobian(
    BiConsumer<double[][], double[][]> function, double[] state, Bounds bounds) {
  /** The cube root of the machine epsilon balances truncation against rounding. */
  private static final double STEP = Math.cbrt(Math.ulp(1.0));

  /** A component near zero is moved as if it had this share of the largest one's size. */
  private static final double MIN_SIZE = 1e-4;

  private static final int MAX_COLUMNS = 64;
  private static final int MAX_NUMBERS = 1 << 20;

  /** Sets the first rows of {@code results} to the Jacobian times those of the perturbations. */
  void tangent(double[][] perturbations, double[][] results) {
    for (int row = 0; row < state.length; row++) {
      Arrays.fill(results[row], 0);
    }
    forEachColumn(
        (column, index) -> {
          for (int row = 0; row < column.length; row++) {
            if (column[row] != 0) {
              Vectors.addScaled(results[row], column[row], perturbations[index]);
            }
          }
        });
  }

  void adjoint(double[] gradient, double[] result) {
    forEachColumn((column, index) -> result[index] = Vectors.dot(column, gradient));
  }

  /** The array of the column is reused. */
  private void forEachColumn(ObjIntConsumer<double[]> consumer) {
    int n = state.length;
    double largest = Arrays.stream(state).map(Math::abs).max().orElse(0);
    double least = largest > 0 ? MIN_SIZE * largest : 1;
    int batch = Math.max(1, Math.min(MAX_COLUMNS, MAX_NUMBERS / n));
    double[] column = new double[n];
    for (int first = 0; first < n; first += batch) {
      double[] spans = new double[Math.min(batch, n - first)];
      double[][] perturbed = Rows.filled(state, 2 * spans.length);
      for (int k = 0; k < spans.length; k++) {
        double[] row = perturbed[first + k];
        double h = STEP * Math.max(Math.abs(state[first + k]), least);
        row[2 * k] += h;
        row[2 * k + 1] -= h;
      }
      bounds.clip(perturbed);
      for (int k = 0; k < spans.length; k++) {
        spans[k] = perturbed[first + k][2 * k] - perturbed[first + k][2 * k + 1];
      }
      double[][] values = Rows.zeros(n, 2 * spans.length);
      try {
        function.accept(perturbed, values);
      } catch (ModelException e) {
        throw e.withSubject("a finite difference");
      }
      for (int k = 0; k < spans.length; k++) {
        for (int i = 0; i < n; i++) {
          column[i] = spans[k] == 0 ? 0 : (values[i][2 * k] - values[i][2 * k + 1]) / spans[k];
        }
        consumer.accept(column, first + k);
      }
    }
  }
}
