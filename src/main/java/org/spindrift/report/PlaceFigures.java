package org.spindrift.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Where each sensor's observations are, by status, in the best method's run. */
final class PlaceFigures {
  /** Longitudes with no wider gap than this, in degrees, go round the Earth. */
  private static final double MIN_GAP = 20;

  private final ResultSummary summary;
  private final List<SensorFits> sensors;

  /** By sensor and status. */
  private final Map<String, Map<String, PlaceSample>> samples = new HashMap<>();

  PlaceFigures(ResultSummary summary) {
    this.summary = summary;
    sensors =
        summary.fits.stream()
            .filter(fits -> fits.key.equals(summary.best))
            .limit(FitFigures.MAX_SENSORS)
            .toList();
    sensors.forEach(fits -> samples.put(fits.sensor, new HashMap<>()));
  }

  Chapter chapter() {
    return new Chapter(
        "Where the observations are",
        "Over all cycles. The legend counts the values; of their places, up to "
            + PlaceSample.CAPACITY
            + " are drawn for each status, chosen at random.",
        sensors.isEmpty() ? List.of() : figures());
  }

  private List<Figure> figures() {
    boolean isOnEarth = summary.result.table("observations").columns().contains("latitude");
    TableQuery query = summary.query("observations").select("sensor", "status");
    query
        .values(isOnEarth ? "longitude" : "x", isOnEarth ? "latitude" : "y")
        .forEach(summary.best, this::add);
    if (isOnEarth) {
      unwrap(
          samples.values().stream()
              .flatMap(own -> own.values().stream())
              .flatMap(sample -> sample.places().stream())
              .toList());
    }
    Axis x = Axis.linear(isOnEarth ? "longitude (°E)" : "x");
    Axis y = Axis.linear(isOnEarth ? "latitude (°N)" : "y");
    return sensors.stream().map(fits -> new Figure(fits.sensor, x, y, traces(fits))).toList();
  }

  private void add(TableQuery.Row row) {
    Map<String, PlaceSample> own = samples.get(row.text("sensor"));
    double[] place = row.values();
    if (own != null && Double.isFinite(place[0])) {
      // A line has no y.
      own.computeIfAbsent(row.text("status"), status -> new PlaceSample())
          .add(place[0], Double.isNaN(place[1]) ? 0 : place[1]);
    }
  }

  /** Cuts the circle of longitudes in its widest gap, so that 179 and −179 become 179 and 181. */
  static void unwrap(List<double[]> places) {
    double[] sorted =
        places.stream().mapToDouble(place -> eastOf(-180, place[0])).sorted().toArray();
    double west = -180;
    double widest = MIN_GAP;
    for (int k = 0; k < sorted.length; k++) {
      double gap = sorted[k] - (k == 0 ? sorted[sorted.length - 1] - 360 : sorted[k - 1]);
      if (gap > widest) {
        widest = gap;
        west = sorted[k] - MIN_GAP / 2;
      }
    }
    for (double[] place : places) {
      place[0] = eastOf(west, place[0]);
    }
  }

  private static double eastOf(double west, double longitude) {
    return longitude - 360 * Math.floor((longitude - west) / 360);
  }

  private List<Trace> traces(SensorFits fits) {
    List<Trace> traces = new ArrayList<>();
    for (String status : PooledFit.STATUSES) {
      PlaceSample sample = requireNonNull(samples.get(fits.sensor)).get(status);
      if (sample != null) {
        String name = String.format(Locale.ROOT, "%s (%,d)", status, fits.total.count(status));
        traces.add(Trace.ofPoints(status + "_places", name, "", sample.places()));
      }
    }
    return traces;
  }
}
