package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.spindrift.math.kernel.LaneLoops;
import org.spindrift.math.kernel.Vectors;

/**
 * The direct analysis, from the thin singular value decomposition S = U Σ V'. Forming S'S would
 * square the condition: with a spread of 10^4 error deviations, only seven digits would be left.
 *
 * @param left the columns of U
 * @param values the diagonal of Σ
 * @param right the columns of V
 */
record SvdSolver(double[][] left, double[] values, double[][] right) {

  static SvdSolver of(TileArrays tile, DomainBatch batch, int lane) {
    int count = batch.count(lane);
    int members = tile.members();
    DMatrixRMaj tapered = new DMatrixRMaj(count, members);
    for (int row = 0; row < count; row++) {
      double taper = Math.sqrt(batch.weight(lane, row));
      double[] predicted = tile.predicted[batch.observation(lane, row)];
      for (int member = 0; member < members; member++) {
        tapered.unsafe_set(row, member, taper * predicted[member]);
      }
    }
    return of(tapered);
  }

  /** Overwrites the matrix. */
  static SvdSolver of(DMatrixRMaj tapered) {
    int count = tapered.numRows;
    int members = tapered.numCols;
    double scale = Math.max(CommonOps_DDRM.elementMaxAbs(tapered), Double.MIN_NORMAL);
    CommonOps_DDRM.divide(tapered, scale);
    var svd = DecompositionFactory_DDRM.svd(count, members, true, true, true);
    if (MatrixFeatures_DDRM.hasUncountable(tapered) || !svd.decompose(tapered)) {
      // Every result is then NaN, which the caller reports as divergence.
      return new SvdSolver(new double[1][count], new double[] {Double.NaN}, new double[1][members]);
    }
    double[] values = Arrays.copyOf(svd.getSingularValues(), svd.numberOfSingularValues());
    return new SvdSolver(
        svd.getU(null, true).get2DData(),
        Vectors.affine(values, scale, 0),
        svd.getV(null, true).get2DData());
  }

  /** sqrt(1 + value²). From 1e8 on, adding 1 changes nothing, and the square might overflow. */
  static double root(double value) {
    return value > 1e8 ? value : Math.sqrt(1 + value * value);
  }

  /** Writes the analysis of a lane that sees the decomposed observations. */
  void update(TileArrays tile, DomainBatch batch, int lane) {
    double[] forecast = tile.read(batch.point(lane), new double[tile.members()]);
    double[] anomalies = forecast.clone();
    double[] gains = new double[batch.count(lane)];
    for (int k = 0; k < values.length; k++) {
      double coefficient = Vectors.dot(right[k], forecast);
      double root = root(values[k]);
      LaneLoops.addRow(gains, values[k] / root * (coefficient / root), left[k]);
      // Subtracting the gain times the predictions instead would cancel, for precise observations.
      LaneLoops.addRow(
          anomalies, coefficient / (tile.perturbed ? root * root : root) - coefficient, right[k]);
    }
    double shift = 0;
    for (int row = 0; row < gains.length; row++) {
      int observation = batch.observation(lane, row);
      double gain = Math.sqrt(batch.weight(lane, row)) * gains[row];
      shift += gain * tile.innovations[observation];
      if (tile.perturbed) {
        LaneLoops.addRow(anomalies, gain, tile.perturbations[observation]);
      }
    }
    tile.write(batch.point(lane), shift, anomalies);
  }
}
