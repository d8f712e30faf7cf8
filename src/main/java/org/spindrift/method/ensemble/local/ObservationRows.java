package org.spindrift.method.ensemble.local;

import org.spindrift.math.kernel.BlockProduct;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/**
 * A row for each observation: the scaled predicted anomalies of the members and of any static
 * members, then the innovation, then any perturbations. The scales make ZZ' the hybrid covariance,
 * where Z holds the scaled anomalies of the state.
 */
final class ObservationRows {
  /**
   * The scale of members without weight. Their covariance is lost in rounding, but their gain can
   * still be found by dividing by it.
   */
  static final double NEGLIGIBLE = 0x1p-200;

  final int members;

  /** The number of members and static members, and so the innovation's index in a row. */
  final int order;

  /** How many entries of a row are used. */
  final int width;

  final double[] scales;
  final double[][] rows;

  ObservationRows(LetkfWeights range, double[][] perturbations) {
    HybridCovariance hybrid = range.hybrid();
    double[][] predicted = range.observations().predicted();
    members = predicted.length;
    double weight = hybrid == null ? 0 : hybrid.weight();
    double[] own =
        Vectors.filled(members, weight < 1 ? Math.sqrt((1 - weight) / (members - 1)) : NEGLIGIBLE);
    if (hybrid != null && weight > 0) {
      int statics = hybrid.predicted().length;
      predicted = Rows.stack(predicted, hybrid.predicted());
      own = Vectors.concat(own, Vectors.filled(statics, Math.sqrt(weight / (statics - 1))));
    }
    scales = own;
    order = scales.length;
    double[][] columns =
        Rows.stack(Rows.stack(predicted, range.observations().innovations()), perturbations);
    width = columns.length;
    double[] factors = Vectors.concat(scales, Vectors.ones(width - order));
    rows = new double[columns[order].length][];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = row(columns, factors, i);
    }
  }

  private static double[] row(double[][] columns, double[] factors, int observation) {
    double[] row = new double[BlockProduct.padded(columns.length)];
    for (int j = 0; j < columns.length; j++) {
      row[j] = factors[j] * columns[j][observation];
    }
    return row;
  }

  /** Zeros in the shape of {@link DomainTransform#weights}. */
  double[][] newWeights() {
    return Rows.zeros(order, BlockProduct.padded(members + 1));
  }
}
