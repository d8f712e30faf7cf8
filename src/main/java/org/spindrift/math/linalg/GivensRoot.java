package org.spindrift.math.linalg;

import java.util.Arrays;
import org.spindrift.math.kernel.Rows;

/**
 * Builds the lower-triangular L with LLᵀ = Σ vvᵀ, one vector at a time, by Givens rotations. The
 * sum is never formed, so a variance of 1 survives beside one of 10¹⁶, and zeros cost nothing.
 */
public final class GivensRoot {
  /** The relative rounding error that the rotations may leave in a standard deviation. */
  static final double ROUNDING = 1e-12;

  private final double[][] columns;
  private final double[] floors;

  public GivensRoot(int size) {
    columns = Rows.zeros(size, size);
    floors = new double[size];
  }

  /** Starts from a covariance that fills the leading rows and columns of a larger root. */
  public GivensRoot(Covariance leading, int size) {
    this(size);
    LinearMap root = leading.root();
    for (int row = 0; row < root.rows(); row++) {
      for (int k = root.start(row); k < root.start(row + 1); k++) {
        columns[root.column(k)][row] = root.value(k);
      }
    }
  }

  /** In the leading rows, a remainder that is rounding error at these scales adds no rank. */
  GivensRoot withScales(double[] scales) {
    Arrays.setAll(floors, row -> row < scales.length ? ROUNDING * scales[row] : 0);
    return this;
  }

  /** Adds vvᵀ, and overwrites {@code vector}. */
  public void absorb(double[] vector) {
    for (int i = 0; i < vector.length; i++) {
      double entry = vector[i];
      if (entry == 0) {
        continue;
      }
      double[] column = columns[i];
      double pivot = column[i];
      if (pivot == 0 && Math.abs(entry) <= floors[i]) {
        continue;
      }
      double length = Math.sqrt(pivot * pivot + entry * entry);
      if (length < 1e-150 || length > 1e150) {
        length = Math.hypot(pivot, entry);
      }
      column[i] = length;
      rotate(column, vector, i + 1, pivot / length, entry / length);
    }
  }

  /** Adds AAᵀ. The last column goes first, which keeps a triangular A from filling in. */
  public GivensRoot absorbColumns(double[][] rows) {
    for (int j = rows.length == 0 ? -1 : rows[0].length - 1; j >= 0; j--) {
      absorb(Rows.column(rows, j));
    }
    return this;
  }

  private static void rotate(double[] a, double[] b, int from, double cosine, double sine) {
    for (int k = from; k < a.length; k++) {
      double x = a[k];
      double y = b[k];
      a[k] = cosine * x + sine * y;
      b[k] = cosine * y - sine * x;
    }
  }

  /** The part of L in rows [top, bottom) and columns [left, right). */
  LinearMap part(int top, int bottom, int left, int right) {
    double[][] rows = Rows.zeros(bottom - top, right - left);
    for (int j = left; j < right; j++) {
      for (int i = Math.max(top, j); i < bottom; i++) {
        rows[i - top][j - left] = columns[j][i];
      }
    }
    return LinearMap.of(rows, right - left);
  }

  public double[][] rows() {
    return Rows.transpose(columns);
  }

  public Covariance covariance() {
    return new Covariance(part(0, columns.length, 0, columns.length));
  }
}
