package org.spindrift.report;

import static java.util.Objects.requireNonNull;
import static org.spindrift.report.TextFormat.joinTitle;
import static org.spindrift.report.TextFormat.withUnit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.spindrift.report.CycleAverages.Channel;
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Chapter;
import org.spindrift.report.Figure.Trace;
import org.spindrift.report.Ranking.Setting;

/** Errors and diagnostics against time, rank histograms, and the progress of learning. */
record CycleFigures(
    TableScanner tables, Ranking ranking, CycleAverages averages, ComponentNames components) {
  Chapter errors() {
    Map<MethodKey, CycleBins> bounds = new HashMap<>();
    ranking.settings.forEach(
        each -> bounds.put(experiment(each), new CycleBins(2, CycleAverages.BINS)));
    tables.scan(
        "bound",
        "cycle trace " + tables.timeColumn,
        bounds.keySet(),
        slice -> requireNonNull(bounds.get(slice.key())).addAll(slice, tables.timeColumn, "trace"));
    String unit = components.commonUnit();
    Axis y = Axis.log(withUnit("squared error", unit.isEmpty() ? "" : unit + ", squared"));
    List<Figure> figures = new ArrayList<>();
    for (Setting setting : ranking.settings) {
      List<Trace> traces = lines(setting.rows(), Channel.SQUARED_ERROR);
      CycleBins bound = requireNonNull(bounds.get(experiment(setting)));
      traces.add(Trace.reference("Cramér-Rao bound", bound.means(0), bound.means(1)));
      figures.add(againstTime(setting.name(), setting.rows().get(0), y, traces));
    }
    return new Chapter(
        "Error against time",
        "The squared error of the analysis, summed over the state and averaged over the"
            + " trajectories.",
        figures);
  }

  private static MethodKey experiment(Setting setting) {
    return setting.rows().get(0).key().withoutMethod();
  }

  Chapter spread() {
    return new Chapter(
        "Spread against error",
        "A method that knows its own error has the two curves together.",
        ranking.hasTruth() ? ranking.detailed().stream().map(this::spread).toList() : List.of());
  }

  private Figure spread(ResultRow row) {
    double[] times = averages.means(row, Channel.TIME);
    double[] rmse = averages.means(row, Channel.SQUARED_ERROR);
    Arrays.setAll(rmse, k -> Math.sqrt(rmse[k] / components.count()));
    Trace error = Trace.of("line", "RMSE", row.method(), times, rmse);
    Trace spread = Trace.reference("spread", times, averages.means(row, Channel.SPREAD));
    Axis y = Axis.log(withUnit("RMSE and spread", components.commonUnit()));
    return againstTime(row.method(), row, y, List.of(error, spread));
  }

  Chapter innovations() {
    Axis mean = Axis.linear("observation − forecast");
    Axis ratio = Axis.log("square / predicted variance");
    return new Chapter(
        "Innovations",
        "An innovation is an observation less its forecast. Their mean should be near 0, and their"
            + " squares over the predicted variance near 1.",
        List.of(
            allMethods("Mean innovation", mean, Channel.INNOVATION_MEAN),
            allMethods("Size of the innovations", ratio, Channel.INNOVATION_RATIO)));
  }

  Chapter weights() {
    String ancestors = "First particles that still have descendants";
    return new Chapter(
        "Weights",
        "The effective sample size (ESS) is how many equal particles the weighted ones are worth.",
        List.of(
            allMethods("Effective sample size", Axis.log("ESS (particles)"), Channel.ESS),
            allMethods(ancestors, Axis.log("ancestors"), Channel.ANCESTORS)));
  }

  private Figure allMethods(String title, Axis y, Channel channel) {
    return againstTime(title, ranking.best(), y, lines(ranking.detailed(), channel));
  }

  /** The title gives the width of the row's bins. */
  private Figure againstTime(String title, ResultRow row, Axis y, List<Trace> traces) {
    Axis x = tables.isGrouped ? Axis.linear("cycle of each group") : tables.timeAxis();
    return new Figure(joinTitle(title, averages.of(row).note()), x, y, traces);
  }

  private List<Trace> lines(List<ResultRow> rows, Channel channel) {
    List<Trace> traces = new ArrayList<>();
    for (ResultRow row : rows) {
      double[] times = averages.means(row, Channel.TIME);
      traces.add(Trace.of("line", row.method(), row.method(), times, averages.means(row, channel)));
    }
    return traces;
  }

  Chapter ranks() {
    List<Figure> figures = new ArrayList<>();
    for (Map.Entry<MethodKey, List<double[]>> entry : points("ranks", "bin", "count").entrySet()) {
      String method = entry.getKey().method();
      List<double[]> bins = entry.getValue();
      double total = bins.stream().mapToDouble(bin -> bin[1]).sum();
      if (total > 0) {
        bins.forEach(bin -> bin[1] = bin[1] * bins.size() / total);
        figures.add(
            new Figure(
                method,
                Axis.linear("rank of the truth"),
                Axis.linear("frequency / even share"),
                Trace.ofPoints("bars", method, method, bins),
                Trace.reference("even", new double[] {0, bins.size() - 1}, new double[] {1, 1})));
      }
    }
    String caption = "Flat is right. A U means too little spread, and a dome too much.";
    return new Chapter("Rank histograms", caption, figures);
  }

  Chapter learning() {
    List<Trace> traces = new ArrayList<>();
    points("iterations", "iteration", "log_likelihood")
        .forEach(
            (key, steps) ->
                traces.add(Trace.ofPoints("curve", key.method(), key.method(), thinned(steps))));
    Axis y = Axis.linear("log-likelihood");
    return new Chapter(
        "Learning",
        "The log-likelihood as EM or the search goes on. It should level off.",
        List.of(new Figure("Progress", Axis.linear("iteration"), y, traces)));
  }

  private static List<double[]> thinned(List<double[]> points) {
    int stride = points.size() / CycleAverages.BINS + 1;
    return IntStream.range(0, points.size())
        .filter(k -> k % stride == 0 || k == points.size() - 1)
        .mapToObj(points::get)
        .toList();
  }

  /** Two columns of a table, for each method that is plotted in detail. */
  private Map<MethodKey, List<double[]>> points(String table, String x, String y) {
    Map<MethodKey, List<double[]>> points = new LinkedHashMap<>();
    ranking.detailed().forEach(row -> points.put(row.key(), new ArrayList<>()));
    tables.scan(
        table,
        x + " " + y,
        points.keySet(),
        slice -> {
          List<double[]> list = requireNonNull(points.get(slice.key()));
          for (int i = slice.from(); i < slice.to(); i++) {
            list.add(new double[] {slice.numbers(x)[i], slice.numbers(y)[i]});
          }
        });
    return points;
  }
}
