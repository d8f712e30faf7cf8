package org.spindrift.model.external;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/** A Jacobian by central differences, a few columns at a time. */
final class NumericalJacobian {
  /** The cube root of the machine epsilon balances truncation against rounding. */
  private static final double STEP = Math.cbrt(Math.ulp(1.0));

  /** A component near zero is moved as if it had this share of the largest one's size. */
  private static final double MIN_SIZE = 1e-4;

  private static final int MAX_COLUMNS = 64;
  private static final int MAX_NUMBERS = 1 << 20;

  /** Takes column {@code index} of a Jacobian, and must not keep it. */
  @FunctionalInterface
  private interface ColumnConsumer {
    void accept(int index, double[] column);
  }

  private final UnaryOperator<double[][]> function;
  private final double[] state;

  /** The function maps states laid out as {@code [component][member]}, and may do so in place. */
  NumericalJacobian(UnaryOperator<double[][]> function, double[] state) {
    this.function = function;
    this.state = state;
  }

  /**
   * Sets the first rows of {@code results} to the Jacobian times those of {@code perturbations}.
   */
  void tangent(double[][] perturbations, double[][] results) {
    for (int row = 0; row < state.length; row++) {
      Arrays.fill(results[row], 0);
    }
    forEachColumn(
        (index, column) -> {
          for (int row = 0; row < column.length; row++) {
            if (column[row] != 0) {
              Vectors.addScaled(results[row], column[row], perturbations[index]);
            }
          }
        });
  }

  void adjoint(double[] gradient, double[] result) {
    forEachColumn((index, column) -> result[index] = Vectors.dot(column, gradient));
  }

  private void forEachColumn(ColumnConsumer consumer) {
    int n = state.length;
    double largest = Arrays.stream(state).map(Math::abs).max().orElse(0);
    double least = largest > 0 ? MIN_SIZE * largest : 1;
    int batch = Math.max(1, Math.min(MAX_COLUMNS, MAX_NUMBERS / n));
    double[] column = new double[n];
    for (int first = 0; first < n; first += batch) {
      double[] spans = new double[Math.min(batch, n - first)];
      double[][] perturbed = Rows.zeros(n, 2 * spans.length);
      for (int i = 0; i < n; i++) {
        Arrays.fill(perturbed[i], state[i]);
      }
      for (int k = 0; k < spans.length; k++) {
        double[] row = perturbed[first + k];
        double h = STEP * Math.max(Math.abs(state[first + k]), least);
        row[2 * k] += h;
        row[2 * k + 1] -= h;
        spans[k] = row[2 * k] - row[2 * k + 1];
      }
      double[][] values = function.apply(perturbed);
      for (int k = 0; k < spans.length; k++) {
        for (int i = 0; i < n; i++) {
          column[i] = (values[i][2 * k] - values[i][2 * k + 1]) / spans[k];
        }
        consumer.accept(first + k, column);
      }
    }
  }
}
