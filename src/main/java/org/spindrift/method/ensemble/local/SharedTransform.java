package org.spindrift.method.ensemble.local;

import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.LaneLoops;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.SymmetricEigen;

/**
 * The analysis of all the lanes at one position, from the eigenvectors of S'S. Once it is made, a
 * lane's cost does not depend on the number of observations.
 *
 * @param pull S' times the innovations
 * @param noise S' times the perturbations; no rows in the square-root update
 */
record SharedTransform(double[] values, double[][] vectors, double[] pull, double[][] noise) {
  /** Null where S'S is too large to be formed without loss, or is not finite. */
  static @Nullable SharedTransform of(LocalArrays tile, DomainBatch batch, int lane) {
    int members = tile.members();
    double[][] gram = new double[members][members];
    double[][] noise = new double[tile.perturbed() ? members : 0][members];
    double[] pull = new double[members];
    for (int row = 0; row < batch.count(lane); row++) {
      int observation = batch.observation(lane, row);
      double weight = batch.weight(lane, row);
      double[] predicted = tile.predicted(observation);
      LaneLoops.addRow(pull, weight * tile.innovation(observation), predicted);
      for (int j = 0; j < members; j++) {
        LaneLoops.addScaled(gram[j], weight * predicted[j], predicted, j + 1);
      }
      for (int j = 0; j < noise.length; j++) {
        LaneLoops.addRow(noise[j], weight * predicted[j], tile.perturbation(observation));
      }
    }
    double trace = 0;
    for (int j = 0; j < members; j++) {
      trace += gram[j][j];
      for (int k = 0; k < j; k++) {
        gram[k][j] = gram[j][k];
      }
    }
    if (!(trace <= BatchSolver.LARGEST_BOUND)) {
      return null;
    }
    SymmetricEigen spectrum = SymmetricEigen.signed(gram);
    return new SharedTransform(spectrum.values(), spectrum.vectors(), pull, noise);
  }

  void finish(LocalArrays tile, int point) {
    double[] forecast = new double[tile.members()];
    tile.read(point, forecast);
    double[] anomalies = forecast.clone();
    double[] solved = new double[forecast.length];
    for (int k = 0; k < values.length; k++) {
      double along = Vectors.dot(vectors[k], forecast);
      double growth = 1 + values[k];
      LaneLoops.addRow(solved, along / growth, vectors[k]);
      LaneLoops.addRow(
          anomalies, along / (tile.perturbed() ? growth : Math.sqrt(growth)) - along, vectors[k]);
    }
    for (int j = 0; j < noise.length; j++) {
      LaneLoops.addRow(anomalies, solved[j], noise[j]);
    }
    tile.write(point, Vectors.dot(solved, pull), anomalies);
  }
}
