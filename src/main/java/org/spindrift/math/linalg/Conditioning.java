package org.spindrift.math.linalg;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.math.kernel.Rows;

/**
 * The Kalman update of a normal x by y = Hx + v, in square-root array form. The triangular root of
 * the joint covariance of (y, x) is [[S½, 0], [KS½, P⁺½]], which holds all three results.
 *
 * @param innovation the covariance S = HPHᵀ + R of y
 * @param whitenedGain KS½: it turns a whitened innovation into the change of the mean
 * @param posterior the covariance P⁺ of x given y
 */
public record Conditioning(Covariance innovation, LinearMap whitenedGain, Covariance posterior)
    implements Serializable {

  /** Conditions a prior of covariance LLᵀ, where {@code root} holds the rows of L. */
  public static Conditioning of(double[][] root, LinearMap operator, Covariance noise) {
    double[][] image = operator.times(root);
    double[] magnitudes = withEarlierErrors(operator.applyAbsolute(Rows.norms(root)), noise);

    int observed = image.length;
    int all = observed + root.length;
    GivensRoot joint = new GivensRoot(noise, all).withScales(magnitudes);
    joint.absorbColumns(Rows.stack(image, root));
    LinearMap gain = joint.part(observed, all, 0, observed);
    Covariance posterior = new Covariance(joint.part(observed, all, observed, all));
    return new Conditioning(
        new Covariance(joint.part(0, observed, 0, observed)),
        gain,
        noise.isSingular() ? withoutFixedComponents(posterior, gain, noise) : posterior);
  }

  /**
   * The size of the terms behind each value, which sets its rounding error. Where its noise is a
   * combination of earlier values' noise, those values' terms count too.
   */
  private static double[] withEarlierErrors(double[] magnitudes, Covariance noise) {
    LinearMap root = noise.root();
    for (int row = 0; row < magnitudes.length; row++) {
      for (int k = root.start(row); k < root.start(row + 1) && root.column(k) < row; k++) {
        int earlier = root.column(k);
        if (root.pivot(row) == 0 && root.pivot(earlier) > 0) {
          magnitudes[row] += Math.abs(root.value(k)) / root.pivot(earlier) * magnitudes[earlier];
        }
      }
    }
    return magnitudes;
  }

  /**
   * Zeroes the variance of components that noise-free observations have fixed. A later update would
   * take the rounding error left in them for a variance, correlated at random with the rest.
   */
  private static Covariance withoutFixedComponents(
      Covariance posterior, LinearMap gain, Covariance noise) {
    double[] exact = new double[noise.size()];
    Arrays.setAll(exact, i -> noise.root().pivot(i) == 0 ? 1 : 0);
    double[] removed = gain.applyAbsolute(exact);
    double[][] rows = posterior.root().dense();
    double[] remaining = Rows.norms(rows);
    for (int i = 0; i < rows.length; i++) {
      if (remaining[i] <= GivensRoot.ROUNDING * removed[i]) {
        Arrays.fill(rows[i], 0);
      }
    }
    return new GivensRoot(rows.length).absorbColumns(rows).covariance();
  }
}
