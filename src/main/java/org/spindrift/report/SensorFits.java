package org.spindrift.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One method's rows of the fits table for one sensor: in all, by depth and by cycle. */
final class SensorFits {
  private static final List<String> STATISTICS =
      List.of(
          "forecast_bias",
          "forecast_rmse",
          "forecast_spread",
          "analysis_bias",
          "analysis_rmse",
          "analysis_spread",
          "stated_error",
          "desroziers_error");

  private static final int TIME = PooledFit.COLUMNS.size();

  final MethodKey key;
  final String sensor;
  final SortedMap<Double, PooledFit> byDepth = new TreeMap<>();
  PooledFit total = new PooledFit();

  /** The channels are the sums, and then the time. */
  final CycleBins bins = new CycleBins(TIME + 1, ResultSummary.BINS);

  private SensorFits(MethodKey key, String sensor) {
    this.key = key;
    this.sensor = sensor;
  }

  /** For the methods that are plotted in detail, the best first. */
  static List<SensorFits> read(ResultSummary summary) {
    Map<MethodKey, Map<String, SensorFits>> all =
        summary.ranking.forBest(Integer.MAX_VALUE, TreeMap::new);
    TableQuery query = summary.query("fits").values(PooledFit.COLUMNS.toArray(String[]::new));
    query.select("cycle", summary.timeColumn, "sensor", "depth");
    query.forEach(
        all,
        (sensors, row) -> {
          MethodKey key = new MethodKey(row.integer("experiment"), row.text("method"));
          sensors
              .computeIfAbsent(row.text("sensor"), name -> new SensorFits(key, name))
              .add(row, row.number(summary.timeColumn));
        });
    return all.values().stream().flatMap(sensors -> sensors.values().stream()).toList();
  }

  private void add(TableQuery.Row row, double time) {
    PooledFit fit = PooledFit.of(row.values());
    if (Double.isNaN(row.number("depth"))) {
      total = total.plus(fit);
      bins.add(0, row.integer("cycle"), fit.sums());
      bins.add(TIME, row.integer("cycle"), new double[] {time});
    } else {
      byDepth.merge(row.number("depth"), fit, PooledFit::plus);
    }
  }

  /** By the mean time of each bin of cycles. Its counts are the means of those cycles'. */
  SortedMap<Double, PooledFit> byTime() {
    double[][] channels = new double[TIME + 1][];
    Arrays.setAll(channels, bins::means);
    SortedMap<Double, PooledFit> fits = new TreeMap<>();
    for (int bin = 0; bin < channels[TIME].length; bin++) {
      double[] sums = new double[TIME];
      for (int k = 0; k < TIME; k++) {
        sums[k] = channels[k][bin];
      }
      if (!Double.isNaN(channels[TIME][bin])) {
        fits.put(channels[TIME][bin], new PooledFit(sums));
      }
    }
    return fits;
  }

  static TextTable counts(List<SensorFits> all) {
    return table(all, PooledFit.STATUSES, PooledFit::count);
  }

  static TextTable statistics(List<SensorFits> all) {
    return table(
        all, STATISTICS, (fit, column) -> Double.isNaN(fit.get(column)) ? null : fit.get(column));
  }

  private static TextTable table(
      List<SensorFits> all,
      List<String> names,
      BiFunction<PooledFit, String, @Nullable Object> cell) {
    List<String> columns = Stream.concat(Stream.of("method", "sensor"), names.stream()).toList();
    List<ResultRow> rows = new ArrayList<>();
    for (SensorFits fits : all) {
      List<@Nullable Object> cells = new ArrayList<>(List.of(fits.key.method(), fits.sensor));
      names.forEach(name -> cells.add(cell.apply(fits.total, name)));
      rows.add(new ResultRow(columns, cells));
    }
    return new TextTable(columns, rows);
  }
}
