package org.spindrift.method.ensemble.local;

import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.LaneLoops;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.SymmetricEigen;

/**
 * The analysis of all the components at one position, from the eigenvectors of S'S. After the
 * decomposition, a component's cost does not depend on the number of observations.
 *
 * @param projectedInnovation S' times the innovations
 * @param projectedPerturbations S' times the perturbations; no rows in the square-root update
 */
record EigenSolver(
    double[] values,
    double[][] vectors,
    double[] projectedInnovation,
    double[][] projectedPerturbations) {
  /** Null where S'S is too large to be formed without loss, or is not finite. */
  static @Nullable EigenSolver of(TileArrays tile, DomainBatch batch, int lane) {
    int members = tile.members();
    double[][] gram = new double[members][members];
    double[][] projectedPerturbations = new double[tile.perturbed ? members : 0][members];
    double[] projectedInnovation = new double[members];
    for (int row = 0; row < batch.count(lane); row++) {
      int observation = batch.observation(lane, row);
      double weight = batch.weight(lane, row);
      double[] predicted = tile.predicted[observation];
      LaneLoops.addRow(projectedInnovation, weight * tile.innovations[observation], predicted);
      for (int j = 0; j < members; j++) {
        LaneLoops.addScaled(gram[j], weight * predicted[j], predicted, j + 1);
      }
      for (int j = 0; j < projectedPerturbations.length; j++) {
        LaneLoops.addRow(
            projectedPerturbations[j], weight * predicted[j], tile.perturbations[observation]);
      }
    }
    double trace = 0;
    for (int j = 0; j < members; j++) {
      trace += gram[j][j];
      for (int k = 0; k < j; k++) {
        gram[k][j] = gram[j][k];
      }
    }
    if (!(trace <= BatchSolver.MAX_EIGENVALUE)) {
      return null;
    }
    SymmetricEigen spectrum = SymmetricEigen.signed(gram);
    return new EigenSolver(
        spectrum.values(), spectrum.vectors(), projectedInnovation, projectedPerturbations);
  }

  void update(TileArrays tile, int point) {
    double[] forecast = tile.read(point, new double[tile.members()]);
    double[] anomalies = forecast.clone();
    double[] solved = new double[forecast.length];
    for (int k = 0; k < values.length; k++) {
      double coefficient = Vectors.dot(vectors[k], forecast);
      double precision = 1 + values[k];
      LaneLoops.addRow(solved, coefficient / precision, vectors[k]);
      LaneLoops.addRow(
          anomalies,
          coefficient / (tile.perturbed ? precision : Math.sqrt(precision)) - coefficient,
          vectors[k]);
    }
    for (int j = 0; j < projectedPerturbations.length; j++) {
      LaneLoops.addRow(anomalies, solved[j], projectedPerturbations[j]);
    }
    tile.write(point, Vectors.dot(solved, projectedInnovation), anomalies);
  }
}
