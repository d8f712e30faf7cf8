package org.spindrift.report;

import static java.util.Objects.requireNonNull;
import static org.spindrift.report.TextFormat.joinTitle;
import static org.spindrift.report.TextFormat.rounded;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.CompletedResult;
import org.spindrift.settings.TextValues;

/** The score against the swept keys, as curves and heat maps, and rates of convergence. */
record SweepFigures(Ranking ranking) {
  private static final int MAX_KEYS = 6;
  private static final int MAX_HEAT_MAPS = 6;
  private static final int MAX_SLOPES = 8;
  private static final int MAX_POINTS = 200;
  private static final int MAX_SIDE = 40;

  /** A key's values in order. If there are too many, neighbours share the first one's tick. */
  private record Ticks(List<Object> values, ToIntFunction<ResultRow> ofRow, Axis axis) {}

  Chapter scores() {
    List<String> keys = ranking.sweptKeys.stream().limit(MAX_KEYS).toList();
    List<Figure> figures = new ArrayList<>(keys.stream().map(this::curves).toList());
    for (int i = 0; i < keys.size(); i++) {
      for (String up : keys.subList(i + 1, keys.size())) {
        for (ResultRow method : ranking.detailed()) {
          List<ResultRow> rows = rowsAlong(method.method(), List.of(keys.get(i), up));
          if (!rows.isEmpty() && figures.size() < keys.size() + MAX_HEAT_MAPS) {
            figures.add(heatMap(rows, keys.get(i), up));
          }
        }
      }
    }
    return new Chapter(
        "Sweep",
        "Each point is the best over the tuned keys that are not on an axis. A cross marks where a"
            + " run diverged.",
        figures);
  }

  private Figure curves(String key) {
    Ticks ticks = ticks(key, MAX_POINTS);
    boolean isNumeric = ticks.values.stream().allMatch(Number.class::isInstance);
    ToDoubleFunction<Integer> position =
        tick -> isNumeric ? ((Number) ticks.values.get(tick)).doubleValue() : tick;
    List<Trace> traces = new ArrayList<>();
    for (String method : ranking.detailed().stream().map(ResultRow::method).toList()) {
      Map<Integer, ResultRow> best = new TreeMap<>();
      Set<Integer> diverged = new TreeSet<>();
      for (ResultRow row : rowsAlong(method, List.of(key))) {
        int tick = ticks.ofRow.applyAsInt(row);
        best.merge(tick, row, ranking::better);
        if (row.hasDiverged()) {
          diverged.add(tick);
        }
      }
      double[] x = best.keySet().stream().mapToDouble(position).toArray();
      double[] y = best.values().stream().mapToDouble(ranking::score).toArray();
      double[] failures = diverged.stream().mapToDouble(position).toArray();
      traces.add(Trace.of("curve", method, method, x, y));
      traces.add(Trace.of("diverged", method + " diverged", method, failures));
    }
    String title = joinTitle("By " + key, ranking.describe(ranking.best(), heldKeys(List.of(key))));
    Axis x = isNumeric ? Axis.log(key) : ticks.axis;
    return new Figure(title, x, Axis.log(ranking.measure), traces);
  }

  private Figure heatMap(List<ResultRow> rows, String across, String up) {
    Ticks x = ticks(across, MAX_SIDE);
    Ticks y = ticks(up, MAX_SIDE);
    Map<Integer, ResultRow> best = new TreeMap<>();
    Map<Integer, double[]> cells = new TreeMap<>();
    Map<Integer, double[]> diverged = new TreeMap<>();
    for (ResultRow row : rows) {
      int i = x.ofRow.applyAsInt(row);
      int j = y.ofRow.applyAsInt(row);
      int at = MAX_SIDE * j + i;
      cells.put(at, new double[] {i, j, ranking.score(best.merge(at, row, ranking::better))});
      if (row.hasDiverged()) {
        diverged.put(at, new double[] {i, j});
      }
    }
    String held = ranking.describe(ranking.best(), heldKeys(List.of(across, up)));
    String title = joinTitle(rows.get(0).method(), ranking.measure, held);
    Trace scores = Trace.ofPoints("cells", ranking.measure, "", cells.values());
    Trace crosses = Trace.ofPoints("crosses", "diverged", "", diverged.values());
    return new Figure(title, x.axis, y.axis, List.of(scores, crosses));
  }

  private Ticks ticks(String key, int limit) {
    List<Object> all =
        ranking.rows.stream()
            .flatMap(row -> Stream.ofNullable(ranking.value(row, key)))
            .distinct()
            .sorted(Comparator.comparingDouble(v -> v instanceof Number n ? n.doubleValue() : 0))
            .toList();
    int stride = (all.size() - 1) / limit + 1;
    Map<@Nullable Object, Integer> ticks = new HashMap<>();
    all.forEach(value -> ticks.put(value, ticks.size() / stride));
    List<Object> values =
        IntStream.iterate(0, k -> k < all.size(), k -> k + stride).mapToObj(all::get).toList();
    Axis axis = new Axis(key, "labels", values.stream().map(TextFormat::cell).toList());
    return new Ticks(values, row -> requireNonNull(ticks.get(ranking.value(row, key))), axis);
  }

  /** The keys of a setting that are not on a figure's axes. They keep their first values. */
  private List<String> heldKeys(List<String> axes) {
    return ranking.settingKeys.stream().filter(key -> !axes.contains(key)).toList();
  }

  /** A method's rows that use the keys on the axes, and have the held keys' first values. */
  private List<ResultRow> rowsAlong(String method, List<String> axes) {
    List<String> held = heldKeys(axes);
    List<@Nullable Object> heldValues = ranking.values(ranking.best(), held);
    return ranking.rows.stream()
        .filter(row -> row.method().equals(method) && ranking.values(row, held).equals(heldValues))
        .filter(row -> axes.stream().allMatch(key -> ranking.value(row, key) != null))
        .toList();
  }

  Chapter convergence(CompletedResult result) {

    Map<String, List<Trace>> panels = new LinkedHashMap<>();
    for (ResultRow slope : ResultRow.read(result, "slopes").stream().limit(MAX_SLOPES).toList()) {
      String key = String.valueOf(slope.cell("name"));
      List<String> others = ranking.sweptKeys.stream().filter(each -> !each.equals(key)).toList();
      var own = ranking.rows.stream().filter(row -> row.key().equals(slope.key()));
      String held = ranking.describe(own.findFirst().orElseThrow(), others);
      ToDoubleFunction<ResultRow> size = row -> TextValues.number("" + ranking.value(row, key));
      List<double[]> points =
          ranking.rows.stream()
              .filter(row -> row.method().equals(slope.method()))
              .filter(row -> ranking.describe(row, others).equals(held))
              .map(row -> new double[] {size.applyAsDouble(row), row.number("reference_mse")})
              .sorted(Comparator.comparingDouble(point -> point[0]))
              .limit(MAX_POINTS)
              .toList();
      String fit = rounded(slope.number("slope")) + " ± " + rounded(slope.number("stderr"), 1);
      panels
          .computeIfAbsent(joinTitle("By " + key, held), title -> new ArrayList<>())
          .add(Trace.ofPoints("curve", slope.method() + ": slope " + fit, slope.method(), points));
    }
    Axis x = new Axis("members", "always-log");
    Axis y = new Axis("squared distance from the reference", "always-log");
    List<Figure> figures = new ArrayList<>();
    panels.forEach((title, traces) -> figures.add(new Figure(title, x, y, traces)));
    return new Chapter(
        "Convergence",
        "The Monte Carlo rate is a slope of −1. A curve that levels off tends to another answer"
            + " than the reference's.",
        figures);
  }
}
