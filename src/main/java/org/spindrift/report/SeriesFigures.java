package org.spindrift.report;

import static java.util.Objects.requireNonNull;
import static org.spindrift.report.TextFormat.joinTitle;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The truth, the observations and the estimate with its 95% band, for a few components. */
final class SeriesFigures {
  private static final int MAX_COMPONENTS = 3;
  private static final int MAX_METHODS = 3;
  private static final int MAX_SENSORS = 6;
  private static final int BINS = 600;
  private static final int TWIN_CYCLES = 60;

  /** The 97.5% quantile of the standard normal law. */
  private static final double Z_95 = 1.959963984540054;

  private record ObservationKey(int component, String sensor, String status) {}

  private final ResultSummary summary;
  private final ComponentNames components;
  private final int skipped;
  private final int[] chosen;

  /** The channels are time and value. */
  private final Map<ObservationKey, CycleBins> observations = new LinkedHashMap<>();

  SeriesFigures(ResultSummary summary, ComponentNames components) {
    this.summary = summary;
    this.components = components;
    skipped = summary.skippedCycles(TWIN_CYCLES);
    chosen = chooseComponents();
  }

  Chapter chapter() {
    components.readGridPositions(chosen);
    TableQuery query = summary.firstTrajectory("observations").where("component", chosen);
    query.whereAtLeast("cycle", skipped + 1).select("sensor", "status");
    query.values(summary.timeColumn, "value").forEach(summary.best, this::observe);
    List<Figure> figures = new ArrayList<>();
    StateSeries.read(summary, MAX_METHODS, chosen, StateSeries.STAGES, skipped, BINS)
        .forEach(
            (key, series) ->
                IntStream.range(0, chosen.length)
                    .filter(k -> series.bins[k].lastCycle() > 0)
                    .forEach(k -> figures.add(figure(key.method(), series, k))));
    return new Chapter(
        "Estimates",
        "The best methods' estimates with their 95% bands, in the first "
            + (summary.isGrouped ? "group" : "trajectory")
            + (skipped > 0 ? ", over its last " + TWIN_CYCLES + " cycles." : "."),
        figures);
  }

  /** Evenly spaced among those with withheld values; else among the observed; else among all. */
  private int[] chooseComponents() {
    BitSet found = new BitSet();
    for (String table : List.of("withheld", "observations")) {
      if (found.isEmpty() && components.count > MAX_COMPONENTS) {
        TableQuery query = summary.firstTrajectory(table).whereAtLeast("component", 0);
        query.inRowGroups(range -> found.cardinality() < MAX_COMPONENTS);
        query.forEach(summary.best, row -> found.set(row.integer("component")));
      }
    }
    if (found.isEmpty()) {
      found.set(0, components.count);
    }
    int[] all = found.stream().toArray();
    int count = Math.min(MAX_COMPONENTS, all.length);
    return IntStream.range(0, count).map(k -> all[k * all.length / count]).toArray();
  }

  private void observe(TableQuery.Row row) {
    var key = new ObservationKey(row.integer("component"), row.text("sensor"), row.text("status"));
    if (key.status.equals("merged")) {
      return;
    }
    CycleBins bins = observations.computeIfAbsent(key, absent -> new CycleBins(2, BINS));
    bins.add(0, row.integer("cycle") - skipped, row.values());
  }

  private Figure figure(String method, StateSeries series, int k) {
    boolean isSmoothed = !Arrays.stream(series.get(k, "smoothed", "mean")).allMatch(Double::isNaN);
    String stage = isSmoothed ? "smoothed" : "analysis";
    double[] times = series.get(k, "forecast", "time");
    double[] mean = series.get(k, stage, "mean");
    double[] variance = series.get(k, stage, "variance");
    // Past the last analysis, the line goes on with the forecast.
    String name = Double.isNaN(mean[mean.length - 1]) ? stage + ", then forecast" : stage;
    double[] forecastMean = series.get(k, "forecast", "mean");
    double[] forecastVariance = series.get(k, "forecast", "variance");
    for (int bin = mean.length - 1; bin >= 0 && Double.isNaN(mean[bin]); bin--) {
      mean[bin] = forecastMean[bin];
      variance[bin] = forecastVariance[bin];
    }
    double[] lower = new double[mean.length];
    double[] upper = new double[mean.length];
    Arrays.setAll(lower, bin -> mean[bin] - Z_95 * Math.sqrt(variance[bin]));
    Arrays.setAll(upper, bin -> mean[bin] + Z_95 * Math.sqrt(variance[bin]));
    List<Trace> traces = new ArrayList<>();
    traces.add(Trace.of("band", "95% band", method, times, lower, upper));
    traces.add(Trace.of("line", name, method, times, mean));
    traces.add(Trace.reference("truth", times, series.get(k, "forecast", "truth")));
    observations.keySet().stream()
        .filter(key -> key.component == chosen[k])
        .limit(MAX_SENSORS)
        .forEach(key -> traces.add(observationTrace(key, series.bins[k].lastCycle())));
    String position = components.position(chosen[k]);
    String where = joinTitle(position.isEmpty() ? "" : "at " + position, series.groupName);
    String title = joinTitle(method, components.name(chosen[k]), where, series.bins[k].note());
    return new Figure(title, summary.timeAxis(), Axis.linear(components.label(chosen[k])), traces);
  }

  private Trace observationTrace(ObservationKey key, int lastCycle) {
    CycleBins bins = requireNonNull(observations.get(key));
    bins.extendTo(lastCycle);
    boolean isUsed = key.status.equals("used");
    String style = isUsed ? "dots" : key.status.equals("withheld") ? "rings" : "crosses";
    String name = key.sensor + " (" + (isUsed ? "observed" : key.status) + ")";
    return Trace.of(style, name, "", bins.means(0), bins.means(1));
  }
}
