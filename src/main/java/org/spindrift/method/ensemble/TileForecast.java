package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Innovations;

/**
 * One tile, ready for its analysis. What belongs to observations is whitened by their errors.
 *
 * @param members the forecast as it came, to hand on where nothing is observed
 * @param past the rows of a smoother's past states
 * @param predicted Y, the anomalies of the predicted values
 * @param innovations d, the values less their predicted mean
 * @param perturbations E, centred; without rows unless the analysis is stochastic
 * @param sums over the observations that lie in this tile
 */
record TileForecast(
    double[][] members,
    double[][] past,
    Anomalies state,
    double[][] predicted,
    double[] innovations,
    double[][] perturbations,
    InnovationSums sums)
    implements Serializable {

  static TileForecast of(
      int tile,
      Transposition.MemberRows rows,
      double[] values,
      Tiling tiling,
      Function<double[][], Anomalies> centring) {
    Covariance noise = tiling.noise(tile);
    int owned = tiling.owned(tile);
    Anomalies expected = centring.apply(rows.predicted());
    double[] misfits = noise.whitened(Vectors.plus(values, -1, expected.centre()));
    double[][] predicted = noise.whitenedRows(expected.rows());
    double[] spreads = new Anomalies(misfits, predicted, expected.divisor()).variances();
    double excess = 0;
    double spread = 0;
    double scatter = 0;
    for (int i = 0; i < owned; i++) {
      excess += misfits[i] * misfits[i] - 1 - spreads[i];
      spread += spreads[i];
      scatter += 2 * (1 + spreads[i]) * (1 + spreads[i]);
    }
    Moments moments = expected.moments().plusNoise(noise.variances());
    Innovations innovations = Innovations.of(Arrays.copyOf(values, owned), moments);
    // A tile with a halo is analysed locally, which gives no likelihood.
    double logPeak = owned == noise.size() ? noise.logPeak() : Double.NaN;
    double[][] perturbations = rows.perturbations();
    return new TileForecast(
        rows.states(),
        new double[0][],
        centring.apply(rows.states()),
        predicted,
        misfits,
        perturbations.length == 0 ? perturbations : Anomalies.aboutMean(perturbations).rows(),
        new InnovationSums(innovations, excess, spread, scatter, logPeak));
  }

  /** The columns of S = Y / √divisor, then d, then any columns of E / √divisor. */
  double[][] columns() {
    double scale = 1 / Math.sqrt(state.divisor());
    return Rows.stack(
        Rows.stack(Rows.each(predicted, row -> Vectors.affine(row, scale, 0)), innovations),
        Rows.each(perturbations, row -> Vectors.affine(row, scale, 0)));
  }

  TileForecast withPast(double[][] rows) {
    return new TileForecast(members, rows, state, predicted, innovations, perturbations, sums);
  }
}
