package org.spindrift.method.kalman;

import java.util.Arrays;
import java.util.List;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.GivensRoot;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Normal;

/**
 * The law of a state given the next one, in standardised coordinates. A filtered state is x = m +
 * Lz with z standard normal, and the next one is x′ = m′ + L′z′. Then z = c + Az′ + Bu, where u is
 * standard normal and independent of all later observations.
 *
 * <p>The filter finds c, A and B by carrying z through its own rotations, as further components of
 * the state. A and B are thus parts of an orthogonal matrix, and no covariance is inverted, so a
 * direction may shrink or have no noise.
 *
 * @param mean m
 * @param root L
 * @param offset c
 * @param gain A
 * @param residual B
 */
public record BackwardKernel(
    double[] mean, double[][] root, double[] offset, double[][] gain, double[][] residual) {

  /** The law of a standardised state given all the observations, with a triangular root. */
  public record Standardised(double[] mean, double[][] root) {

    /** Of the last state, about which the filter knows all. */
    public static Standardised last(int dimension) {
      return new Standardised(new double[dimension], Rows.identity(dimension));
    }
  }

  /** The joint law of x and z, for the filter to advance and to update. */
  public static Normal joint(Normal state) {
    int n = state.mean().length;
    return new Normal(
        Arrays.copyOf(state.mean(), 2 * n),
        new Covariance(
            LinearMap.stack(List.of(state.variance().root(), LinearMap.identity(n))).widened(n)));
  }

  /** The law of x′, from that of x′ and z. */
  public static Normal state(Normal joint) {
    int n = joint.mean().length / 2;
    return new Normal(
        Arrays.copyOf(joint.mean(), n),
        new Covariance(LinearMap.of(Rows.part(joint.variance().root().dense(), 0, n, 0, n))));
  }

  /**
   * Reads the kernel off the triangular root of x′ and z.
   *
   * @param inflation the factor by which L′ was multiplied afterwards
   */
  public static BackwardKernel of(Normal before, Normal joint, double inflation) {
    int n = before.mean().length;
    double[][] rows = joint.variance().root().dense();
    return new BackwardKernel(
        before.mean(),
        before.variance().root().dense(),
        Arrays.copyOfRange(joint.mean(), n, 2 * n),
        Rows.each(Rows.part(rows, n, 2 * n, 0, n), row -> Vectors.affine(row, inflation, 0)),
        Rows.part(rows, n, 2 * n, n, 2 * n));
  }

  /** The law of z, if z′ has this one. */
  public Standardised smooth(Standardised after) {
    return new Standardised(
        Vectors.plus(offset, 1, Rows.apply(gain, after.mean)),
        new GivensRoot(mean.length)
            .absorbColumns(residual)
            .absorbColumns(Rows.product(gain, after.root))
            .rows());
  }

  /** The law of x, if z has this one. */
  public Normal state(Standardised z) {
    return new Normal(
        Vectors.plus(mean, 1, Rows.apply(root, z.mean)),
        new Covariance(LinearMap.of(Rows.product(root, z.root))));
  }

  /** The rows of m, c, A, B and L, end to end. */
  double[] packed() {
    int n = mean.length;
    double[] packed = new double[n * (3 * n + 2)];
    int at = 0;
    for (double[][] rows : List.of(new double[][] {mean, offset}, gain, residual, root)) {
      for (double[] row : rows) {
        System.arraycopy(row, 0, packed, n * at++, n);
      }
    }
    return packed;
  }

  static BackwardKernel unpacked(double[] packed, int n) {
    double[][] vectors = rows(packed, 0, 2, n);
    return new BackwardKernel(
        vectors[0],
        rows(packed, 2 + 2 * n, n, n),
        vectors[1],
        rows(packed, 2, n, n),
        rows(packed, 2 + n, n, n));
  }

  /** Whether a checkpoint of format version 1 stored this kernel. */
  static boolean isOfVersionOne(double[] packed, int n) {
    return packed.length == n * (2 * n + 2);
  }

  /** Version 1 stored m, f, G and B of x = m + G(x′ − f) + Bu. */
  static Normal smoothByVersionOne(double[] packed, Normal after) {
    int n = after.mean().length;
    double[][] vectors = rows(packed, 0, 2, n);
    BackwardKernel kernel =
        new BackwardKernel(
            vectors[0],
            Rows.identity(n),
            new double[n],
            rows(packed, 2, n, n),
            rows(packed, 2 + n, n, n));
    return kernel.state(
        kernel.smooth(
            new Standardised(
                Vectors.plus(after.mean(), -1, vectors[1]), after.variance().root().dense())));
  }

  private static double[][] rows(double[] packed, int first, int count, int n) {
    double[][] rows = new double[count][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(packed, (first + i) * n, (first + i + 1) * n));
    return rows;
  }
}
