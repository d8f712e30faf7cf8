package org.spindrift.math.kernel;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** Operations on matrices that are held as arrays of rows. */
public final class Rows {
  private Rows() {}

  /** Allocates row by row: {@code new double[m][n]} calls into the JVM and is far slower. */
  public static double[][] zeros(int count, int length) {
    double[][] rows = new double[count][];
    for (int i = 0; i < count; i++) {
      rows[i] = new double[length];
    }
    return rows;
  }

  public static double[][] identity(int size) {
    double[][] rows = zeros(size, size);
    for (int i = 0; i < size; i++) {
      rows[i][i] = 1;
    }
    return rows;
  }

  public static double[][] copy(double[][] rows) {
    return each(rows, double[]::clone);
  }

  /** The rows of both, shared and not copied. */
  public static double[][] stack(double[][] top, double[]... bottom) {
    double[][] rows = Arrays.copyOf(top, top.length + bottom.length);
    System.arraycopy(bottom, 0, rows, top.length, bottom.length);
    return rows;
  }

  /** A copy of the rows [top, bottom) and the columns [left, right). */
  public static double[][] part(double[][] rows, int top, int bottom, int left, int right) {
    double[][] part = new double[bottom - top][];
    for (int i = top; i < bottom; i++) {
      part[i - top] = Arrays.copyOfRange(rows[i], left, right);
    }
    return part;
  }

  /** The matrix times a vector. */
  public static double[] apply(double[][] rows, double[] vector) {
    double[] image = new double[rows.length];
    for (int i = 0; i < image.length; i++) {
      image[i] = Vectors.dot(rows[i], vector);
    }
    return image;
  }

  public static double[] column(double[][] rows, int index) {
    double[] column = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      column[i] = rows[i][index];
    }
    return column;
  }

  /** For each row, {@code values[row]} minus that row. */
  public static double[][] residuals(double[] values, double[][] rows) {
    double[][] residuals = new double[rows.length][];
    Arrays.setAll(residuals, i -> Vectors.affine(rows[i], -1, values[i]));
    return residuals;
  }

  public static double[][] transpose(double[][] rows) {
    double[][] columns = new double[rows[0].length][];
    Arrays.setAll(columns, j -> column(rows, j));
    return columns;
  }

  /** The Euclidean length of each row. */
  public static double[] norms(double[][] rows) {
    double[] norms = new double[rows.length];
    Arrays.setAll(norms, i -> Math.sqrt(Vectors.dot(rows[i], rows[i])));
    return norms;
  }

  /** Applies a function to each row. */
  public static double[][] each(double[][] rows, UnaryOperator<double[]> change) {
    double[][] changed = new double[rows.length][];
    Arrays.setAll(changed, i -> change.apply(rows[i]));
    return changed;
  }

  public static double[][] plus(double[][] a, double[][] b) {
    double[][] sum = new double[a.length][];
    Arrays.setAll(sum, i -> Vectors.plus(a[i], 1, b[i]));
    return sum;
  }

  /** The matrix product, as a combination of {@code rows} for each row of {@code weights}. */
  public static double[][] product(double[][] weights, double[][] rows) {
    double[][] product = zeros(weights.length, rows[0].length);
    for (int i = 0; i < weights.length; i++) {
      addCombination(product[i], weights[i], rows);
    }
    return product;
  }

  /** sum += Σ weights[k] × rows[k], four rows in a pass to save overhead on short rows. */
  public static void addCombination(double[] sum, double[] weights, double[][] rows) {
    int count = Math.min(weights.length, rows.length);
    int k = 0;
    for (; k + 3 < count; k += 4) {
      addFour(sum, weights, rows, k);
    }
    for (; k < count; k++) {
      Vectors.addScaled(sum, weights[k], rows[k]);
    }
  }

  private static void addFour(double[] sum, double[] weights, double[][] rows, int first) {
    double w0 = weights[first];
    double w1 = weights[first + 1];
    double w2 = weights[first + 2];
    double w3 = weights[first + 3];
    double[] r0 = rows[first];
    double[] r1 = rows[first + 1];
    double[] r2 = rows[first + 2];
    double[] r3 = rows[first + 3];
    for (int j = 0; j < sum.length; j++) {
      sum[j] += w0 * r0[j] + w1 * r1[j] + w2 * r2[j] + w3 * r3[j];
    }
  }

  /** sum += a × first + b × second. */
  public static void addTwo(double[] sum, double a, double[] first, double b, double[] second) {
    for (int j = 0; j < sum.length; j++) {
      sum[j] += a * first[j] + b * second[j];
    }
  }

  /** A row of {@code length} copies of each value. */
  public static double[][] filled(double[] values, int length) {
    double[][] rows = new double[values.length][];
    Arrays.setAll(rows, i -> Vectors.filled(length, values[i]));
    return rows;
  }

  /** Joins each row of the first part with the same row of the next, and so on. */
  public static double[][] sideBySide(List<double[][]> parts) {
    double[][] rows =
        zeros(
            parts.get(0).length,
            parts.stream().mapToInt(part -> part.length == 0 ? 0 : part[0].length).sum());
    for (int k = 0; k < rows.length; k++) {
      int at = 0;
      for (double[][] part : parts) {
        System.arraycopy(part[k], 0, rows[k], at, part[k].length);
        at += part[k].length;
      }
    }
    return rows;
  }

  /** Adds AAᵀ to the leading rows and columns of {@code sums}. */
  public static void addProducts(double[][] sums, double[][] rows) {
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j <= i; j++) {
        sums[i][j] += Vectors.dot(rows[i], rows[j]);
        sums[j][i] = sums[i][j];
      }
    }
  }

  /** factor × ASAᵀ for a symmetric S, and symmetric to the bit. */
  public static double[][] sandwich(double[][] outer, double[][] symmetric, double factor) {
    double[][] half = product(outer, symmetric);
    double[][] whole = zeros(outer.length, outer.length);
    for (int i = 0; i < outer.length; i++) {
      for (int j = 0; j <= i; j++) {
        whole[i][j] = factor * Vectors.dot(half[i], outer[j]);
        whole[j][i] = whole[i][j];
      }
    }
    return whole;
  }
}
