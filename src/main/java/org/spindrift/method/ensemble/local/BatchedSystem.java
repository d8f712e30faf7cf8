package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.spindrift.math.kernel.LaneLoops;
import org.spindrift.math.kernel.Rows;

/**
 * A positive semidefinite matrix G and a vector v in each lane, and two polynomials in G applied to
 * v by one Chebyshev recurrence. Lanes never mix, so overflow in one leaves the others intact.
 */
final class BatchedSystem {
  /** Allows for cancellation in the variance of the eigenvalues. */
  private static final double BOUND_MARGIN = 1 + 1e-5;

  /** Lanes are loaded this many at a time, since each matrix entry costs a level-1 cache miss. */
  static final int GROUP = 4;

  final int order;
  private final int capacity;

  /** The lower triangle by rows, [entry][lane]. */
  private final double[][] packed;

  /** The same arrays as [row][column][lane], with zeros to fill out the last fused pass. */
  private final double[][][] matrix;

  final double[][] vector;
  final double[][] spare;

  /** The two series applied to v, [row][lane]. */
  final double[][] inverse;

  final double[][] root;

  BatchedSystem(int order, int capacity) {
    this.order = order;
    this.capacity = capacity;
    int padded = (order + LaneLoops.PRODUCTS - 1) / LaneLoops.PRODUCTS * LaneLoops.PRODUCTS;
    int entries = order * (order + 1) / 2;
    Iterator<double[]> rows =
        List.of(LaneLoops.alignedRows(entries + 2 * padded + 2 * order + 1, capacity + GROUP - 1))
            .iterator();
    packed = take(rows, entries);
    vector = take(rows, padded);
    spare = take(rows, padded);
    inverse = take(rows, order);
    root = take(rows, order);
    matrix = new double[order][padded][];
    double[] zeros = rows.next();
    int entry = 0;
    for (int row = 0; row < order; row++) {
      Arrays.fill(matrix[row], order, padded, zeros);
      for (int column = 0; column <= row; column++) {
        matrix[row][column] = packed[entry];
        matrix[column][row] = packed[entry++];
      }
    }
  }

  private static double[][] take(Iterator<double[]> rows, int count) {
    return Rows.each(new double[count][], none -> rows.next());
  }

  /** This system if its arrays fit, and otherwise a new one. */
  BatchedSystem resized(int wantedOrder, int lanes) {
    return order == wantedOrder && capacity >= lanes ? this : new BatchedSystem(wantedOrder, lanes);
  }

  /** Gives each lane's G and v, in the order of the lanes. */
  @FunctionalInterface
  interface LaneLoader {
    /**
     * Writes v to {@code values}, and returns the lower triangle of G by rows. That array must stay
     * valid until the lane's whole {@link #GROUP} is loaded.
     */
    double[] load(int lane, double[] values);
  }

  void load(int lanes, LaneLoader loader) {
    double[] values = new double[order];
    double[][] triangles = new double[GROUP][];
    for (int first = 0; first < lanes; first += GROUP) {
      int count = Math.min(GROUP, lanes - first);
      for (int k = 0; k < count; k++) {
        triangles[k] = loader.load(first + k, values);
        for (int row = 0; row < order; row++) {
          vector[row][first + k] = values[row];
        }
      }
      Arrays.fill(triangles, count, GROUP, triangles[0]);
      interleave(first, triangles[0], triangles[1], triangles[2], triangles[3]);
    }
  }

  private void interleave(int first, double[] a, double[] b, double[] c, double[] d) {
    for (int entry = 0; entry < packed.length; entry++) {
      double[] lanes = packed[entry];
      lanes[first] = a[entry];
      lanes[first + 1] = b[entry];
      lanes[first + 2] = c[entry];
      lanes[first + 3] = d[entry];
    }
  }

  /**
   * Bounds each lane's eigenvalues by their mean plus sqrt(order - 1) standard deviations
   * (Wolkowicz and Styan 1980), which the trace and the Frobenius norm give.
   */
  double[] bounds(int lanes) {
    double[] bounds = new double[lanes];
    double[] squares = new double[lanes];
    for (int row = 0; row < order; row++) {
      LaneLoops.addScaled(bounds, 1, matrix[row][row], lanes);
      for (int column = 0; column <= row; column++) {
        LaneLoops.addSquares(squares, column == row ? 1 : 2, matrix[row][column], lanes);
      }
    }
    for (int lane = 0; lane < lanes; lane++) {
      double mean = bounds[lane] / order;
      double variance = Math.max(0, squares[lane] / order - mean * mean);
      bounds[lane] = BOUND_MARGIN * (mean + Math.sqrt((order - 1) * variance));
    }
    return bounds;
  }

  /** Applies two series on [0, bound], the second possibly empty. It overwrites G and v. */
  void apply(double bound, double[] inverseTerms, double[] rootTerms, int lanes) {
    // G becomes 2t, so that a step is T[k+1] = G T[k] - T[k-1].
    for (int row = 0; row < order; row++) {
      for (int column = 0; column <= row; column++) {
        LaneLoops.rescale(matrix[row][column], -4 / bound, column == row ? 2 : 0, lanes);
      }
      Arrays.fill(spare[row], 0);
      Arrays.fill(inverse[row], 0);
      Arrays.fill(root[row], 0);
    }

    for (int k = 0; k < inverseTerms.length; k++) {
      double[][] current = k % 2 == 0 ? vector : spare;
      if (k > 0) {
        step(k % 2 == 0 ? spare : vector, current, k == 1, lanes);
      }
      for (int row = 0; row < order; row++) {
        LaneLoops.addScaled(inverse[row], inverseTerms[k], current[row], lanes);
        if (k < rootTerms.length) {
          LaneLoops.addScaled(root[row], rootTerms[k], current[row], lanes);
        }
      }
    }
  }

  void step(double[][] current, double[][] previous, boolean first, int lanes) {
    for (int row = 0; row < order; row++) {
      for (int column = 0; column < order; column += LaneLoops.PRODUCTS) {
        double keep = column == 0 ? -1 : 1;
        LaneLoops.addProducts(previous[row], keep, matrix[row], current, column, lanes);
      }
      if (first) {
        LaneLoops.rescale(previous[row], 0.5, 0, lanes);
      }
    }
  }
}
