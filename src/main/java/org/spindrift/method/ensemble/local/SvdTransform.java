package org.spindrift.method.ensemble.local;

import org.ejml.data.DMatrixRMaj;
import org.spindrift.math.kernel.LaneLoops;

/**
 * Finds a domain's transform from the singular values of S. That is safe however small the errors
 * are, and quick where the observations are few.
 */
final class SvdTransform {
  private SvdTransform() {}

  static DomainTransform solve(
      ObservationRows observed, LocalScheme scheme, NearObservations near) {
    DMatrixRMaj tapered = new DMatrixRMaj(near.count, observed.order);
    for (int row = 0; row < near.count; row++) {
      double[] predicted = observed.rows[near.observations[row]];
      for (int j = 0; j < observed.order; j++) {
        tapered.unsafe_set(row, j, near.tapers[row] * predicted[j]);
      }
    }
    SvdSolver svd = SvdSolver.of(tapered);
    double[][] weights = observed.newWeights();
    double signal = 0;
    for (int k = 0; k < svd.values().length; k++) {
      double value = svd.values()[k];
      double[] increments = increments(observed, scheme, near, svd, k);
      for (int i = 0; i < observed.order; i++) {
        LaneLoops.addScaled(
            weights[i], observed.scales[i] * svd.right()[k][i], increments, increments.length);
      }
      double share = value / SvdSolver.root(value);
      signal += share * share;
    }
    return new DomainTransform(weights, signal);
  }

  /** How far each member, and then the mean, moves along right singular vector k. */
  private static double[] increments(
      ObservationRows observed, LocalScheme scheme, NearObservations near, SvdSolver svd, int k) {
    double[] projected = new double[observed.width];
    for (int row = 0; row < near.count; row++) {
      LaneLoops.addRow(
          projected, svd.left()[k][row] * near.tapers[row], observed.rows[near.observations[row]]);
    }
    double value = svd.values()[k];
    double root = SvdSolver.root(value);
    double gain = value / root / root;
    double anomalyGain =
        switch (scheme) {
          case SQUARE_ROOT -> value / root / (1 + root);
          case HALF_GAIN -> gain / 2;
          case PERTURBED -> gain;
        };
    double scale = observed.scales[0];
    double[] increments = new double[observed.members + 1];
    for (int j = 0; j < observed.members; j++) {
      // U'S is ΣV', which keeps its digits beside larger singular values, but not negligible
      // columns.
      double seen = scale > ObservationRows.NEGLIGIBLE ? value * svd.right()[k][j] : projected[j];
      increments[j] = -anomalyGain * seen / scale;
      if (scheme == LocalScheme.PERTURBED) {
        increments[j] += gain * projected[observed.order + 1 + j];
      }
    }
    increments[observed.members] = gain * projected[observed.order];
    return increments;
  }
}
