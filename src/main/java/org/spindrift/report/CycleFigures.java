package org.spindrift.report;

import static java.util.Objects.requireNonNull;
import static org.spindrift.report.TextFormat.joinTitle;
import static org.spindrift.report.TextFormat.withUnit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.spindrift.report.Ranking.Setting;

/** Errors and diagnostics against time, rank histograms, and the progress of learning. */
record CycleFigures(ResultSummary summary, Ranking ranking, ComponentNames components) {
  Chapter errors() {
    Map<MethodKey, CycleBins> bounds = new HashMap<>();
    for (Setting setting : ranking.settings) {
      bounds.put(setting.best().key().withoutMethod(), new CycleBins(2, ResultSummary.BINS));
    }
    TableQuery query = summary.query("bound").select("cycle").values(summary.timeColumn, "trace");
    query.forEach(bounds, CycleBins::add);
    String unit = components.commonUnit();
    Axis y = Axis.log(withUnit("squared error", unit.isEmpty() ? "" : unit + ", squared"));
    List<Figure> figures = new ArrayList<>();
    for (Setting setting : ranking.settings) {
      List<Trace> traces = lines(setting.rows(), "squared_error");
      CycleBins bound = requireNonNull(bounds.get(setting.best().key().withoutMethod()));
      traces.add(Trace.reference("Cramér-Rao bound", bound.means(0), bound.means(1)));
      figures.add(againstTime(setting.name(), setting.best(), y, traces));
    }
    return new Chapter(
        "Error against time",
        "The squared error of the analysis, summed over the state and averaged over the"
            + " trajectories.",
        figures);
  }

  Chapter spread() {
    return new Chapter(
        "Spread against error",
        "A method that knows its own error has the two curves together.",
        ranking.hasTruth ? ranking.detailed().stream().map(this::spread).toList() : List.of());
  }

  private Figure spread(ResultRow row) {
    double[] times = summary.means(row, "time");
    double[] rmse = summary.means(row, "squared_error");
    Arrays.setAll(rmse, k -> Math.sqrt(rmse[k] / components.count));
    Trace error = Trace.of("line", "RMSE", row.method(), times, rmse);
    Trace spread = Trace.reference("spread", times, summary.means(row, "spread"));
    Axis y = Axis.log(withUnit("RMSE and spread", components.commonUnit()));
    return againstTime(row.method(), row, y, List.of(error, spread));
  }

  Chapter innovations() {
    Axis ratio = Axis.log("square / predicted variance");
    return new Chapter(
        "Innovations",
        "An innovation is an observation less its forecast. Their mean should be near 0, and their"
            + " squares over the predicted variance near 1.",
        List.of(
            allMethods("Mean innovation", Axis.linear("observation − forecast"), "innovation_mean"),
            allMethods("Size of the innovations", ratio, "innovation_ratio")));
  }

  Chapter weights() {
    String ancestors = "First particles that still have descendants";
    return new Chapter(
        "Weights",
        "The effective sample size (ESS) is how many equal particles the weighted ones are worth.",
        List.of(
            allMethods("Effective sample size", Axis.log("ESS (particles)"), "ess"),
            allMethods(ancestors, Axis.log("ancestors"), "ancestors")));
  }

  private Figure allMethods(String title, Axis y, String column) {
    return againstTime(title, ranking.best(), y, lines(ranking.detailed(), column));
  }

  /** The title gives the width of the row's bins. */
  private Figure againstTime(String title, ResultRow row, Axis y, List<Trace> traces) {
    Axis x = summary.isGrouped ? Axis.linear("cycle of each group") : summary.timeAxis();
    return new Figure(joinTitle(title, summary.bins(row).note()), x, y, traces);
  }

  private List<Trace> lines(List<ResultRow> rows, String column) {
    List<Trace> traces = new ArrayList<>();
    for (ResultRow row : rows) {
      double[] times = summary.means(row, "time");
      traces.add(Trace.of("line", row.method(), row.method(), times, summary.means(row, column)));
    }
    return traces;
  }

  Chapter ranks() {
    String caption = "Flat is right. A U means too little spread, and a dome too much.";
    List<Figure> figures = perMethod("ranks", "bin", "count", CycleFigures::rankHistogram);
    return new Chapter("Rank histograms", caption, figures);
  }

  private static Figure rankHistogram(String method, List<double[]> bins) {
    double total = bins.stream().mapToDouble(bin -> bin[1]).sum();
    bins.forEach(bin -> bin[1] = bin[1] * bins.size() / total);
    Trace even = Trace.reference("even", new double[] {0, bins.size() - 1}, new double[] {1, 1});
    List<Trace> traces =
        total > 0 ? List.of(Trace.ofPoints("bars", method, method, bins), even) : List.of();
    Axis x = Axis.linear("rank of the truth");
    return new Figure(method, x, Axis.linear("frequency / even share"), traces);
  }

  Chapter learning() {
    List<Trace> traces =
        perMethod("iterations", "iteration", "log_likelihood", CycleFigures::thinnedCurve);
    Figure figure =
        new Figure("Progress", Axis.linear("iteration"), Axis.linear("log-likelihood"), traces);
    String caption = "The log-likelihood as EM or the search goes on. It should level off.";
    return new Chapter("Learning", caption, List.of(figure));
  }

  private static Trace thinnedCurve(String method, List<double[]> points) {
    int stride = points.size() / ResultSummary.BINS + 1;
    IntStream kept =
        IntStream.range(0, points.size()).filter(k -> k % stride == 0 || k == points.size() - 1);
    return Trace.ofPoints("curve", method, method, kept.mapToObj(points::get).toList());
  }

  /** Draws two columns of a table, for each method that is plotted in detail. */
  private <T> List<T> perMethod(
      String table, String x, String y, BiFunction<String, List<double[]>, T> draw) {
    Map<MethodKey, List<double[]>> points = ranking.forBest(Integer.MAX_VALUE, ArrayList::new);
    summary.query(table).values(x, y).forEach(points, (own, row) -> own.add(row.values().clone()));
    return points.keySet().stream().map(key -> draw.apply(key.method(), points.get(key))).toList();
  }
}
