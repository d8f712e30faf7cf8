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
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Chapter;
import org.spindrift.report.Figure.Trace;
import org.spindrift.report.TableScanner.Slice;

/** The truth, the observations and the estimate with its 95% band, for a few components. */
final class SeriesFigures {
  private static final int MAX_COMPONENTS = 3;
  private static final int MAX_METHODS = 3;
  private static final int MAX_SENSORS = 6;
  private static final int BINS = 600;

  /** Only a twin's last cycles are plotted, as binned means of chaos would show nothing. */
  private static final int TWIN_CYCLES = 60;

  /** The 97.5% quantile of the standard normal law. */
  private static final double Z_95 = 1.959963984540054;

  private record ObservationKey(int component, String sensor, String status) {}

  private final TableScanner tables;
  private final ComponentNames components;
  private final List<MethodKey> methods;
  private final int skipped;

  /** The channels are time and value. */
  private final Map<ObservationKey, CycleBins> observations = new LinkedHashMap<>();

  SeriesFigures(ResultSummary summary, ComponentNames components) {
    this.components = components;
    tables = summary.tables;
    methods = summary.ranking.detailedKeys(MAX_METHODS);
    skipped = summary.ranking.hasTruth() ? Math.max(0, summary.lastCycle() - TWIN_CYCLES) : 0;
  }

  Chapter chapter() {
    int[] chosen = chooseComponents();
    components.readGridPositions(chosen);
    Map<MethodKey, StateSeries[]> estimates =
        StateSeries.read(tables, methods, chosen, StateSeries.STAGES, skipped, BINS);
    tables.scanFirstTrajectory(
        "observations",
        "cycle sensor component value status " + tables.timeColumn,
        methods.subList(0, 1),
        StateSeries.mayHold(chosen, skipped),
        slice -> readObservations(chosen, slice));
    List<Figure> figures = new ArrayList<>();
    for (MethodKey method : methods) {
      StateSeries[] series = requireNonNull(estimates.get(method));
      for (int k = 0; k < chosen.length; k++) {
        if (series[k].bins.lastCycle() > 0) {
          figures.add(figure(method.method(), chosen[k], series[k]));
        }
      }
    }
    return new Chapter(
        "Estimates",
        "The best methods' estimates with their 95% bands, in the first "
            + (tables.isGrouped ? "group" : "trajectory")
            + (skipped > 0 ? ", over its last " + TWIN_CYCLES + " cycles." : "."),
        figures);
  }

  /** Evenly spaced among those with withheld values; else among the observed; else among all. */
  private int[] chooseComponents() {
    BitSet found = new BitSet();
    for (String table : List.of("withheld", "observations")) {
      if (found.isEmpty() && components.count() > MAX_COMPONENTS) {
        tables.scanFirstTrajectory(
            table,
            "component",
            methods.subList(0, 1),
            range -> found.cardinality() < MAX_COMPONENTS,
            slice ->
                slice.stream("component")
                    .filter(Double::isFinite)
                    .forEach(i -> found.set((int) i)));
      }
    }
    if (found.isEmpty()) {
      found.set(0, components.count());
    }
    int[] all = found.stream().toArray();
    int count = Math.min(MAX_COMPONENTS, all.length);
    return IntStream.range(0, count).map(k -> all[k * all.length / count]).toArray();
  }

  private void readObservations(int[] chosen, Slice slice) {
    double[] indices = slice.numbers("component");
    double[] cycles = slice.numbers("cycle");
    double[][] values = slice.columns(tables.timeColumn, "value");
    for (int i = slice.from(); i < slice.to(); i++) {
      int component = (int) indices[i];
      if (cycles[i] > skipped && indices[i] >= 0 && Arrays.binarySearch(chosen, component) >= 0) {
        String sensor = String.valueOf(slice.texts("sensor")[i]);
        String status = String.valueOf(slice.texts("status")[i]);
        observations
            .computeIfAbsent(
                new ObservationKey(component, sensor, status), key -> new CycleBins(2, BINS))
            .add(0, (int) cycles[i] - skipped, values, i);
      }
    }
  }

  private Figure figure(String method, int component, StateSeries series) {
    boolean isSmoothed = !Arrays.stream(series.means("smoothed")).allMatch(Double::isNaN);
    String stage = isSmoothed ? "smoothed" : "analysis";
    double[] times = series.times("forecast");
    double[] mean = series.means(stage);
    double[] variance = series.variances(stage);
    // Past the last analysis, the line goes on with the forecast.
    String name = Double.isNaN(mean[mean.length - 1]) ? stage + ", then forecast" : stage;
    double[] forecastMean = series.means("forecast");
    double[] forecastVariance = series.variances("forecast");
    for (int k = mean.length - 1; k >= 0 && Double.isNaN(mean[k]); k--) {
      mean[k] = forecastMean[k];
      variance[k] = forecastVariance[k];
    }
    double[] lower = quantiles(mean, variance, -Z_95);
    List<Trace> traces = new ArrayList<>();
    traces.add(Trace.of("band", "95% band", method, times, lower, quantiles(mean, variance, Z_95)));
    traces.add(Trace.of("line", name, method, times, mean));
    traces.add(Trace.reference("truth", times, series.truths("forecast")));
    observations.keySet().stream()
        .filter(key -> key.component == component)
        .limit(MAX_SENSORS)
        .forEach(key -> traces.add(observationTrace(key, series.bins.lastCycle())));

    String position = components.position(component);
    String where = joinTitle(position.isEmpty() ? "" : "at " + position, series.groupName);
    String title = joinTitle(method, components.name(component), where, series.bins.note());
    return new Figure(title, tables.timeAxis(), Axis.linear(components.label(component)), traces);
  }

  private Trace observationTrace(ObservationKey key, int lastCycle) {
    CycleBins bins = requireNonNull(observations.get(key));
    bins.extendTo(lastCycle);
    boolean isUsed = key.status.equals("used");
    String style = isUsed ? "dots" : key.status.equals("withheld") ? "rings" : "crosses";
    String name = key.sensor + " (" + (isUsed ? "observed" : key.status) + ")";
    return Trace.of(style, name, "", bins.means(0), bins.means(1));
  }

  private static double[] quantiles(double[] mean, double[] variance, double z) {
    return IntStream.range(0, mean.length)
        .mapToDouble(k -> mean[k] + z * Math.sqrt(variance[k]))
        .toArray();
  }
}
