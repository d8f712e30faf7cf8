package org.spindrift.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.parquet.RowGroup;
import org.spindrift.io.parquet.RowGroupStatistics;
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Chapter;
import org.spindrift.report.Figure.Trace;

/** The truth, the observations and the estimate with its band, for a few components. */
final class SeriesFigures {
  private static final int MOST_COMPONENTS = 3;
  private static final int MOST_METHODS = 3;
  private static final int MOST_SENSORS = 6;
  private static final int CAPACITY = 600;

  /** Of a twin, so many cycles are drawn: means of a chaotic course would show nothing. */
  private static final int TWIN_CYCLES = 60;

  private static final double INTERVAL = 1.959963984540054;
  private static final List<String> STAGES = List.of("forecast", "analysis", "smoothed");

  private record Place(MethodKey run, int component) {}

  private record Mark(int component, String sensor, String status) {}

  private final RunTables source;
  private final ComponentNames components;
  private final List<SummaryRow> entries;
  private final int skipped;

  /** Each stage has the channels time, mean, variance and truth. */
  private final Map<Place, CycleBins> estimates = new HashMap<>();

  private final Map<Mark, CycleBins> marks = new LinkedHashMap<>();
  private String group = "";

  SeriesFigures(ResultSummary survey, ComponentNames components) {
    this.components = components;
    source = survey.source;
    entries = survey.standings.first().entries().stream().limit(MOST_METHODS).toList();
    int last = survey.courses.of(entries.get(0)).lastCycle();
    skipped =
        survey.standings.measure == Ranking.Measure.TRUTH ? Math.max(0, last - TWIN_CYCLES) : 0;
  }

  Chapter chapter() {
    List<Integer> chosen = choose();
    components.locate(source, entries.get(0), chosen);
    Predicate<RowGroupStatistics> wanted =
        extent ->
            extent.mayHold("cycle", skipped + 1, Double.MAX_VALUE)
                && chosen.stream().anyMatch(component -> extent.mayHold("component", component));
    BitSet isChosen = new BitSet();
    chosen.forEach(isChosen::set);
    source.scanFirst(
        "states",
        "cycle stage component mean variance truth "
            + source.clock
            + (source.isGrouped ? " group_name" : ""),
        entries.stream().map(SummaryRow::run).toList(),
        wanted,
        (run, rows, from, to) -> estimates(isChosen, run, rows, from, to));
    source.scanFirst(
        "observations",
        "cycle sensor component value status " + source.clock,
        List.of(entries.get(0).run()),
        wanted,
        (run, rows, from, to) -> observations(isChosen, rows, from, to));
    List<Figure> figures = new ArrayList<>();
    for (SummaryRow entry : entries) {
      for (int component : chosen) {
        CycleBins bins = estimates.get(new Place(entry.run(), component));
        if (bins != null) {
          figures.add(figure(entry.method(), component, bins));
        }
      }
    }
    return new Chapter(
        "Estimates",
        "The best methods' estimates with their 95% bands, in the first "
            + (source.isGrouped ? "group" : "trajectory")
            + (skipped > 0 ? ", over its last " + TWIN_CYCLES + " cycles." : "."),
        figures);
  }

  /** Where values were withheld, or else observed, or else anywhere; evenly among those. */
  private List<Integer> choose() {
    BitSet seen = new BitSet();
    for (String table : List.of("withheld", "observations")) {
      if (seen.isEmpty() && components.count() > MOST_COMPONENTS) {
        source.scanFirst(
            table,
            "component",
            List.of(entries.get(0).run()),
            extent -> seen.cardinality() < MOST_COMPONENTS,
            (run, rows, from, to) ->
                Arrays.stream(rows.numbers("component"), from, to)
                    .filter(Double::isFinite)
                    .forEach(component -> seen.set((int) component)));
      }
    }
    if (seen.isEmpty()) {
      seen.set(0, components.count());
    }
    int[] all = seen.stream().toArray();
    int count = Math.min(MOST_COMPONENTS, all.length);
    return IntStream.range(0, count).mapToObj(k -> all[k * all.length / count]).toList();
  }

  private void estimates(BitSet chosen, MethodKey run, RowGroup rows, int from, int to) {
    double[] numbers = rows.numbers("component");
    double[] cycles = rows.numbers("cycle");
    @Nullable String[] stages = rows.texts("stage");
    double[][] columns = {
      rows.numbers(source.clock),
      rows.numbers("mean"),
      rows.numbers("variance"),
      rows.numbers("truth")
    };
    group = source.isGrouped ? Objects.toString(rows.texts("group_name")[from], "") : "";
    CycleBins bins = null;
    for (int i = from, known = -1; i < to; i++) {
      int component = (int) numbers[i];
      if (cycles[i] > skipped && chosen.get(component)) {
        if (bins == null || component != known) {
          bins =
              estimates.computeIfAbsent(
                  new Place(run, component), place -> new CycleBins(12, CAPACITY));
          known = component;
        }
        int first = 4 * STAGES.indexOf(stages[i]);
        for (int k = 0; k < columns.length; k++) {
          bins.add(first + k, (int) cycles[i] - skipped, columns[k][i]);
        }
      }
    }
  }

  private void observations(BitSet chosen, RowGroup rows, int from, int to) {
    double[] numbers = rows.numbers("component");
    double[] cycles = rows.numbers("cycle");
    for (int i = from; i < to; i++) {
      if (cycles[i] > skipped && numbers[i] >= 0 && chosen.get((int) numbers[i])) {
        Mark mark =
            new Mark(
                (int) numbers[i],
                String.valueOf(rows.texts("sensor")[i]),
                String.valueOf(rows.texts("status")[i]));
        CycleBins bins = marks.computeIfAbsent(mark, key -> new CycleBins(2, CAPACITY));
        bins.add(0, (int) cycles[i] - skipped, rows.numbers(source.clock)[i]);
        bins.add(1, (int) cycles[i] - skipped, rows.numbers("value")[i]);
      }
    }
  }

  private Figure figure(String method, int component, CycleBins bins) {
    String place = components.place(component);
    int stage = Double.isNaN(bins.mean(9)) ? 1 : 2;
    double[] times = bins.means(0);
    double[] mean = bins.means(4 * stage + 1);
    double[] variance = bins.means(4 * stage + 2);
    double[] forecast = bins.means(1);
    double[] doubt = bins.means(2);
    boolean isForecast = Double.isNaN(mean[mean.length - 1]);
    for (int k = mean.length - 1; k >= 0 && Double.isNaN(mean[k]); k--) {
      mean[k] = forecast[k];
      variance[k] = doubt[k];
    }
    List<Trace> traces = new ArrayList<>();
    traces.add(
        Trace.of(
            "band", "95% band", method, times, edge(mean, variance, -1), edge(mean, variance, 1)));
    traces.add(
        Trace.of(
            "line",
            STAGES.get(stage) + (isForecast ? ", then forecast" : ""),
            method,
            times,
            mean));
    traces.add(Trace.of("reference", "truth", "", times, bins.means(3)));
    marks.entrySet().stream()
        .filter(each -> each.getKey().component() == component)
        .limit(MOST_SENSORS)
        .forEach(
            each -> {
              Mark mark = each.getKey();
              String style =
                  switch (mark.status()) {
                    case "used" -> "dots";
                    case "withheld" -> "rings";
                    default -> "crosses";
                  };
              each.getValue().reach(bins.lastCycle());
              traces.add(
                  Trace.of(
                      style,
                      mark.sensor()
                          + " ("
                          + (style.equals("dots") ? "observed" : mark.status())
                          + ")",
                      "",
                      each.getValue().means(0),
                      each.getValue().means(1)));
            });
    return new Figure(
        NumberText.title(
            method,
            components.name(component),
            place.isEmpty() ? "" : "at " + place,
            group,
            bins.note()),
        source.timeAxis(),
        Axis.linear(components.label(component)),
        traces);
  }

  private static double[] edge(double[] mean, double[] variance, int side) {
    return IntStream.range(0, mean.length)
        .mapToDouble(k -> mean[k] + side * INTERVAL * Math.sqrt(variance[k]))
        .toArray();
  }
}
