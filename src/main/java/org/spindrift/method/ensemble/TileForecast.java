package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.function.UnaryOperator;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/**
 * One tile, ready for its analysis.
 *
 * @param members the forecast as it came, to hand on where nothing is observed
 * @param past the rows of a smoother's past states
 */
record TileForecast(
    double[][] members, double[][] past, Anomalies state, TileObservations observations)
    implements Serializable {

  /** The columns of S = Y / √divisor, then d, then any columns of E / √divisor. */
  double[][] columns() {
    double scale = 1 / Math.sqrt(state.divisor());
    UnaryOperator<double[]> scaled = row -> Vectors.affine(row, scale, 0);
    return Rows.stack(
        Rows.stack(Rows.each(observations.predicted(), scaled), observations.innovations()),
        Rows.each(observations.perturbations(), scaled));
  }

  TileForecast withPast(double[][] rows) {
    return new TileForecast(members, rows, state, observations);
  }

  TileForecast with(TileObservations others) {
    return new TileForecast(members, past, state, others);
  }
}
