package org.spindrift.math.linalg;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/**
 * What seeing y = Hx + v does to a normal x, in square-root form. The triangular root of the joint
 * covariance of (y, x) is [[S½, 0], [KS½, P⁺½]], which holds all three answers.
 *
 * @param innovation the covariance S = HPHᵀ + R of y
 * @param whitenedGain KS½: it turns a whitened innovation into the change of the mean
 * @param posterior the covariance P⁺ of x given y
 */
public record Conditioning(Covariance innovation, LinearMap whitenedGain, Covariance posterior)
    implements Serializable {
  /** A share of a deviation that rotations can leave behind as rounding error. */
  static final double ROUNDING = 1e-12;

  /** Takes a root L of the prior covariance, by rows, and H. */
  public static Conditioning of(double[][] root, LinearMap view, Covariance noise) {
    double[][] image = view.times(root);
    double[] imageSizes = Magnitudes.through(view, lengths(root));

    int seen = image.length;
    int all = seen + root.length;
    GivensRoot joint = new GivensRoot(noise, all);
    for (int row = 0; row < seen; row++) {
      joint.ignoreUpTo(row, ROUNDING * imageSizes[row]);
    }
    joint.absorbColumns(Rows.stack(image, root));
    LinearMap gain = joint.part(seen, all, 0, seen);
    Covariance posterior = new Covariance(joint.part(seen, all, seen, all));
    return new Conditioning(
        new Covariance(joint.part(0, seen, 0, seen)),
        gain,
        noise.isSingular() ? settled(posterior, gain, noise) : posterior);
  }

  /**
   * Clears the components that values without noise have fixed. What rounding leaves of them would
   * pass for a variance, correlated at random with the rest, when they are next seen.
   */
  private static Covariance settled(Covariance posterior, LinearMap gain, Covariance noise) {
    double[] exact = new double[noise.size()];
    Arrays.setAll(exact, i -> noise.root().pivot(i) == 0 ? 1 : 0);
    double[] removed = Magnitudes.through(gain, exact);
    double[][] rows = posterior.root().dense();
    double[] left = lengths(rows);
    for (int i = 0; i < rows.length; i++) {
      if (left[i] <= ROUNDING * removed[i]) {
        Arrays.fill(rows[i], 0);
      }
    }
    return new GivensRoot(rows.length).absorbColumns(rows).covariance();
  }

  private static double[] lengths(double[][] rows) {
    double[] lengths = new double[rows.length];
    Arrays.setAll(lengths, i -> Math.sqrt(Vectors.dot(rows[i], rows[i])));
    return lengths;
  }
}
