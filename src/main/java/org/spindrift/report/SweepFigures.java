package org.spindrift.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.io.CompletedResult;
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Chapter;
import org.spindrift.report.Figure.Trace;
import org.spindrift.settings.TextValues;

/** The score against the swept keys, as curves and heat maps, and rates of convergence. */
final class SweepFigures {
  private static final int MOST_KEYS = 6;
  private static final int MOST_MAPS = 6;
  private static final int MOST_SLOPES = 8;
  private static final int POINTS = 200;
  private static final int SIDE = 40;

  private final Ranking standings;
  private final List<String> keys;
  private final List<String> methods;

  /** A key's values in order, of which neighbours share a place if there are too many. */
  private record Scale(Map<Object, Integer> places, List<Object> values) {
    boolean isNumeric() {
      return values.stream().allMatch(Number.class::isInstance);
    }

    Axis labelled(String key) {
      return Axis.labelled(key, values.stream().map(NumberText::cell).toList());
    }
  }

  SweepFigures(Ranking standings) {
    this.standings = standings;
    keys = standings.swept.keySet().stream().sorted().limit(MOST_KEYS).toList();
    methods = standings.first().entries().stream().map(SummaryRow::method).toList();
  }

  private Scale scale(String key, int most) {
    List<Object> all =
        new ArrayList<>(
            standings.entries.stream()
                .flatMap(entry -> Stream.ofNullable(standings.value(entry, key)))
                .distinct()
                .toList());
    all.sort(
        Comparator.comparingDouble(
            value -> value instanceof Number number ? number.doubleValue() : 0));
    int stride = (all.size() - 1) / most + 1;
    Map<Object, Integer> places = new HashMap<>();
    IntStream.range(0, all.size()).forEach(k -> places.put(all.get(k), k / stride));
    return new Scale(
        places,
        IntStream.range(0, all.size()).filter(k -> k % stride == 0).mapToObj(all::get).toList());
  }

  private List<String> held(List<String> free) {
    return standings.fixedKeys.stream().filter(key -> !free.contains(key)).toList();
  }

  private String title(String start, List<String> free) {
    return NumberText.title(
        start, standings.describe(standings.first().entries().get(0), held(free)));
  }

  /** A method's entries that use the free keys, with the other settings as in the first. */
  private List<SummaryRow> along(String method, List<String> free) {
    SummaryRow first = standings.first().entries().get(0);
    List<String> held = held(free);
    return standings.entries.stream()
        .filter(
            entry ->
                entry.method().equals(method)
                    && free.stream().allMatch(key -> standings.value(entry, key) != null)
                    && held.stream()
                        .allMatch(
                            key ->
                                Objects.equals(
                                    standings.value(entry, key), standings.value(first, key))))
        .toList();
  }

  private SummaryRow better(SummaryRow old, SummaryRow now) {
    return standings.loss(now) < standings.loss(old) ? now : old;
  }

  Chapter sweeps() {
    List<Figure> figures = new ArrayList<>(keys.stream().map(this::curves).toList());
    for (int i = 0; i < keys.size(); i++) {
      for (int j = i + 1; j < keys.size(); j++) {
        for (int k = 0; k < methods.size() && figures.size() < keys.size() + MOST_MAPS; k++) {
          List<SummaryRow> entries = along(methods.get(k), List.of(keys.get(i), keys.get(j)));
          if (!entries.isEmpty()) {
            figures.add(heat(entries, keys.get(i), keys.get(j)));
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
    Scale scale = scale(key, POINTS);
    boolean isNumeric = scale.isNumeric();
    List<Trace> traces = new ArrayList<>();
    for (String method : methods) {
      Map<Integer, SummaryRow> best = new TreeMap<>();
      Set<Integer> diverged = new TreeSet<>();
      for (SummaryRow entry : along(method, List.of(key))) {
        Integer place = requireNonNull(scale.places().get(standings.value(entry, key)));
        best.merge(place, entry, this::better);
        if (entry.hasDiverged()) {
          diverged.add(place);
        }
      }
      ToDoubleFunction<Integer> x =
          place -> isNumeric ? ((Number) scale.values().get(place)).doubleValue() : place;
      traces.add(
          Trace.of(
              "curve",
              method,
              method,
              best.keySet().stream().mapToDouble(x).toArray(),
              best.values().stream().mapToDouble(standings::score).toArray()));
      traces.add(
          Trace.of(
              "lost", method + " diverged", method, diverged.stream().mapToDouble(x).toArray()));
    }
    return new Figure(
        title("By " + key, List.of(key)),
        isNumeric ? Axis.log(key) : scale.labelled(key),
        Axis.log(standings.measure.label),
        traces);
  }

  private Figure heat(List<SummaryRow> entries, String across, String up) {
    Scale x = scale(across, SIDE);
    Scale y = scale(up, SIDE);
    Map<Integer, SummaryRow> best = new TreeMap<>();
    Map<Integer, double[]> diverged = new TreeMap<>();
    for (SummaryRow entry : entries) {
      int column = requireNonNull(x.places().get(standings.value(entry, across)));
      int row = requireNonNull(y.places().get(standings.value(entry, up)));
      best.merge(SIDE * row + column, entry, this::better);
      if (entry.hasDiverged()) {
        diverged.put(SIDE * row + column, new double[] {column, row});
      }
    }
    List<double[]> cells = new ArrayList<>();
    best.forEach(
        (at, entry) ->
            cells.add(new double[] {at % SIDE, Math.floorDiv(at, SIDE), standings.score(entry)}));
    return new Figure(
        title(
            NumberText.title(entries.get(0).method(), standings.measure.label),
            List.of(across, up)),
        x.labelled(across),
        y.labelled(up),
        List.of(
            Trace.ofPoints("cells", standings.measure.label, "", cells),
            Trace.ofPoints("crosses", "diverged", "", List.copyOf(diverged.values()))));
  }

  Chapter convergence(CompletedResult result) {
    Map<String, List<Trace>> panels = new LinkedHashMap<>();
    for (SummaryRow slope : SummaryRow.all(result, "slopes").stream().limit(MOST_SLOPES).toList()) {
      String key = String.valueOf(slope.cell("name"));
      List<String> others =
          standings.swept.keySet().stream().filter(other -> !other.equals(key)).sorted().toList();
      SummaryRow start =
          standings.entries.stream()
              .filter(entry -> entry.run().equals(slope.run()))
              .findFirst()
              .orElseThrow();
      String where = standings.describe(start, others);
      List<double[]> points =
          standings.entries.stream()
              .filter(
                  entry ->
                      entry.method().equals(slope.method())
                          && standings.describe(entry, others).equals(where))
              .map(
                  entry ->
                      new double[] {
                        TextValues.number(String.valueOf(standings.value(entry, key))),
                        entry.number("reference_mse")
                      })
              .sorted(Comparator.comparingDouble(point -> point[0]))
              .limit(POINTS)
              .toList();
      String name =
          slope.method()
              + ": slope "
              + NumberText.number(slope.number("slope"))
              + " ± "
              + NumberText.number(slope.number("stderr"), 1);
      panels
          .computeIfAbsent(NumberText.title("By " + key, where), title -> new ArrayList<>())
          .add(Trace.ofPoints("curve", name, slope.method(), points));
    }
    List<Figure> figures = new ArrayList<>();
    panels.forEach(
        (title, traces) ->
            figures.add(
                new Figure(
                    title,
                    new Axis("members", "always-log", List.of()),
                    new Axis("squared distance from the reference", "always-log", List.of()),
                    traces)));
    return new Chapter(
        "Convergence",
        "The Monte Carlo rate is a slope of −1. A curve that levels off tends to another answer"
            + " than the reference's.",
        figures);
  }
}
