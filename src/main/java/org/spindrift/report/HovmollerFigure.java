package org.spindrift.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Chapter;

/** A ring or a column of components against time, as the best method sees it. */
final class HovmollerFigure {
  private static final int LEAST_COMPONENTS = 6;
  private static final int MOST_FAMILIES = 2;
  private static final int ROWS = 60;
  private static final int COLUMNS = 100;

  private HovmollerFigure() {}

  static Chapter chapter(ResultSummary survey, ComponentNames components) {
    return new Chapter(
        "Space and time",
        "The best method's analysis in the first trajectory: up to "
            + ROWS
            + " neighbouring components, and of a twin the last "
            + COLUMNS
            + " cycles.",
        survey.source.has("grid")
            ? List.of()
            : components.families().entrySet().stream()
                .filter(family -> family.getValue().size() >= LEAST_COMPONENTS)
                .limit(MOST_FAMILIES)
                .flatMap(
                    family ->
                        figures(
                            survey,
                            components,
                            family.getKey(),
                            family.getValue().stream().limit(ROWS).toList())
                            .stream())
                .toList());
  }

  private static List<Figure> figures(
      ResultSummary survey, ComponentNames components, String name, List<Integer> family) {
    RunTables source = survey.source;
    SummaryRow best = survey.standings.first().entries().get(0);
    int last = survey.courses.of(best).lastCycle();
    boolean isTwin = survey.standings.measure == Ranking.Measure.TRUTH;
    int skipped = isTwin ? Math.max(0, last - COLUMNS) : 0;
    int top = family.get(family.size() - 1);
    @Nullable CycleBins[] rows = new CycleBins[top + 1];
    family.forEach(component -> rows[component] = new CycleBins(4, COLUMNS));
    source.scanFirst(
        "states",
        "cycle stage component mean variance truth " + source.clock,
        List.of(best.run()),
        extent ->
            extent.mayHold("cycle", skipped + 1, last)
                && extent.mayHold("component", family.get(0), top),
        (run, group, from, to) -> {
          double[] numbers = group.numbers("component");
          double[] cycles = group.numbers("cycle");
          @Nullable String[] stages = group.texts("stage");
          double[][] columns = {
            group.numbers(source.clock),
            group.numbers("mean"),
            group.numbers("variance"),
            group.numbers("truth")
          };
          for (int i = from; i < to; i++) {
            CycleBins bins = numbers[i] <= top ? rows[(int) numbers[i]] : null;
            if (bins != null && cycles[i] > skipped && "analysis".equals(stages[i])) {
              for (int k = 0; k < columns.length; k++) {
                bins.add(k, (int) cycles[i] - skipped, columns[k][i]);
              }
            }
          }
        });
    CycleBins first = requireNonNull(rows[top]);
    List<String> times =
        Arrays.stream(first.means(0))
            .mapToObj(time -> source.isDated() ? NumberText.date(time) : NumberText.number(time, 6))
            .toList();
    HeatMaps sheets = new HeatMaps();
    for (int y = 0; y < family.size(); y++) {
      CycleBins bins = requireNonNull(rows[family.get(family.size() - 1 - y)]);
      double[][] means = {bins.means(1), bins.means(2), bins.means(3)};
      for (int x = 0; x < means[0].length; x++) {
        sheets.add(x, y, means[0][x], means[1][x], means[2][x]);
      }
    }
    boolean isPlaced = !components.place(top).isEmpty();
    List<String> labels =
        new ArrayList<>(
            family.stream().map(k -> isPlaced ? components.place(k) : components.name(k)).toList());
    Collections.reverse(labels);
    return sheets.figures(
        NumberText.title(best.method(), first.note()),
        NumberText.withUnit(name, components.unit(top)),
        Axis.labelled(source.timeAxis().name(), times),
        Axis.labelled(isPlaced ? "position (model.geometry.x)" : "component", labels),
        List.of(),
        List.of());
  }
}
