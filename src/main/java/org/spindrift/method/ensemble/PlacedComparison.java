package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.blocks.Blocks;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.observation.placed.PlacedValues;
import org.spindrift.observation.placed.ValueStatus;

/** Compares values that have places with a forecast, a tile at a time. */
record PlacedComparison(
    EnsembleKalmanFilter filter,
    Blocks.Zipper<PlacedValues, Moments, PlacedValues> screen,
    Draws draws)
    implements Blocks.Zipper<double[][], PlacedValues, PlacedComparison.Result> {

  /** All the values with their predicted moments, and those in use as the analysis takes them. */
  record Result(PlacedValues screened, Moments predicted, TileObservations used)
      implements Serializable {}

  /** {@code predicted} has a row for each member, and then one for each static member. */
  @Override
  public Result apply(int tile, double[][] predicted, PlacedValues values) {
    int members = filter.options.members();
    StaticMembers hybrid = filter.options.hybrid();
    Anomalies own = filter.anomalies(Arrays.copyOf(predicted, members), true);
    Anomalies fixed =
        hybrid == null
            ? own
            : Anomalies.aboutMean(Arrays.copyOfRange(predicted, members, predicted.length));
    Moments moments =
        values.spread(
            hybrid == null ? own.moments() : hybrid.blend(own.moments(), fixed.moments()));
    PlacedValues screened = screen.apply(tile, values, moments);
    int[] interpolated = values.interpolated();
    int[] columns =
        IntStream.range(0, interpolated.length)
            .filter(k -> screened.statuses()[interpolated[k]] == ValueStatus.USED)
            .toArray();
    int[] rows = Arrays.stream(columns).map(k -> interpolated[k]).toArray();
    Covariance noise = Covariance.diagonal(ObservationSites.pick(values.variances(), rows));
    double[][] perturbations = Rows.zeros(filter.perturbs() ? members : 0, rows.length);
    // The streams from 0 on are those of the other sensors' perturbations.
    RandomStream random = draws.stream(Draws.Purpose.PERTURBATION, -1 - tile);
    Stream.of(perturbations).forEach(row -> random.addNormals(row, 1));
    TileObservations used =
        TileObservations.of(
            own.select(columns),
            ObservationSites.pick(values.values(), rows),
            noise,
            rows.length,
            perturbations,
            sites(values, rows));
    return new Result(
        screened,
        moments,
        hybrid == null ? used : used.withStatic(noise.whitenedRows(fixed.select(columns).rows())));
  }

  private ObservationSites sites(PlacedValues values, int[] rows) {
    Localization localization = filter.options.localization();
    if (localization == null) {
      return ObservationSites.NONE;
    }
    Geometry geometry = localization.geometry();
    int[] nearest = Arrays.stream(rows).map(k -> values.nearest()[k]).toArray();
    int[] entries = Arrays.stream(rows).map(k -> values.entries()[k]).toArray();
    double[] points = new double[rows.length * geometry.axes()];
    double[] levels = new double[rows.length];
    double[] places = values.places();
    for (int k = 0; k < rows.length; k++) {
      double[] point = geometry.point(places[3 * rows[k]], places[3 * rows[k] + 1]);
      System.arraycopy(point, 0, points, k * point.length, point.length);
      double depth = places[3 * rows[k] + 2];
      levels[k] = Double.isNaN(depth) ? geometry.level(nearest[k]) : depth;
    }
    return new ObservationSites(
        nearest, points, levels, filter.options.sensors().halfWidths(entries, localization));
  }
}
