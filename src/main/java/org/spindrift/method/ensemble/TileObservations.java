package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Innovations;
import org.spindrift.method.ensemble.local.LocalObservations;

/**
 * The values that a tile's analysis takes, whitened by their errors.
 *
 * @param predicted Y, the anomalies of the predicted values, as {@code [member][value]}
 * @param staticPredicted the same for a hybrid's static members; without rows if there are none
 * @param innovations d, the values less their predicted mean
 * @param perturbations E, centred; without rows unless the analysis is stochastic
 * @param sums over the values that lie in this tile
 */
record TileObservations(
    double[][] predicted,
    double[][] staticPredicted,
    double[] innovations,
    double[][] perturbations,
    ObservationSites sites,
    InnovationSums sums)
    implements Serializable {

  /**
   * Compares values with the members' predictions of them.
   *
   * @param owned how many lie in this tile. They come first.
   * @param perturbations standard normal draws, if any
   */
  static TileObservations of(
      Anomalies expected,
      double[] values,
      Covariance noise,
      int owned,
      double[][] perturbations,
      ObservationSites sites) {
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
    return new TileObservations(
        predicted,
        new double[0][],
        misfits,
        perturbations.length == 0 ? perturbations : Anomalies.aboutMean(perturbations).rows(),
        sites,
        new InnovationSums(innovations, excess, spread, scatter, logPeak));
  }

  int size() {
    return innovations.length;
  }

  TileObservations withStatic(double[][] rows) {
    return new TileObservations(predicted, rows, innovations, perturbations, sites, sums);
  }

  /** Some of the values, for the halo of another tile, whose sums must not count them. */
  TileObservations halo(int[] rows, Geometry geometry) {
    UnaryOperator<double[]> pick = all -> ObservationSites.pick(all, rows);
    return new TileObservations(
        Rows.each(predicted, pick),
        Rows.each(staticPredicted, pick),
        pick.apply(innovations),
        Rows.each(perturbations, pick),
        sites.select(rows, geometry),
        InnovationSums.NONE);
  }

  /** The values of one or more parts, one after another. */
  static TileObservations concat(List<TileObservations> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    return new TileObservations(
        Rows.sideBySide(parts.stream().map(TileObservations::predicted).toList()),
        Rows.sideBySide(parts.stream().map(TileObservations::staticPredicted).toList()),
        ObservationSites.concat(parts, TileObservations::innovations),
        Rows.sideBySide(parts.stream().map(TileObservations::perturbations).toList()),
        ObservationSites.concat(parts.stream().map(TileObservations::sites).toList()),
        parts.stream().map(TileObservations::sums).reduce(InnovationSums::plus).orElseThrow());
  }

  LocalObservations local(Geometry geometry) {
    return new LocalObservations(
        sites.places(geometry), sites.levels(), sites.halfWidths(), predicted, innovations);
  }
}
