package org.spindrift.report;

import static java.util.Objects.requireNonNull;
import static org.spindrift.report.TextFormat.joinTitle;
import static org.spindrift.report.TextFormat.withUnit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Hovmöller diagrams: the best method's analysis of a ring or a column, against time. */
record HovmollerFigures(ResultSummary summary, ComponentNames components) {
  private static final int MIN_COMPONENTS = 6;
  private static final int MAX_VARIABLES = 2;
  private static final int ROWS = 60;
  private static final int COLUMNS = 100;
  private static final String STAGE = "analysis";

  Chapter chapter() {
    Map<String, List<Integer>> variables = summary.has("grid") ? Map.of() : components.byVariable();
    return new Chapter(
        "Space and time",
        "The best method's analysis in the first trajectory: up to "
            + ROWS
            + " neighbouring components, and of a twin the last "
            + COLUMNS
            + " cycles.",
        variables.entrySet().stream()
            .filter(variable -> variable.getValue().size() >= MIN_COMPONENTS)
            .limit(MAX_VARIABLES)
            .flatMap(variable -> figures(variable.getKey(), variable.getValue()).stream())
            .toList());
  }

  private List<Figure> figures(String variable, List<Integer> all) {

    int[] shown = all.stream().limit(ROWS).mapToInt(index -> index).toArray();
    int skipped = summary.skippedCycles(COLUMNS);
    StateSeries series =
        requireNonNull(
            StateSeries.read(summary, 1, shown, List.of(STAGE), skipped, COLUMNS)
                .get(summary.best));
    // Rows count upwards, and the first component is at the top, as a depth would be.
    int last = shown.length - 1;
    boolean hasPositions = !components.position(shown[last]).isEmpty();
    IntFunction<String> label = hasPositions ? components::position : components::name;
    List<String> labels =
        IntStream.rangeClosed(0, last).mapToObj(y -> label.apply(shown[last - y])).toList();
    List<String> times =
        Arrays.stream(series.get(last, STAGE, "time")).mapToObj(summary::timeLabel).toList();
    HeatMaps maps =
        new HeatMaps(
            withUnit(variable, components.unit(shown[last])),
            new Axis(summary.timeAxis().name(), "labels", times),
            new Axis(hasPositions ? "position (model.geometry.x)" : "component", "labels", labels));
    for (int y = 0; y <= last; y++) {
      double[] means = series.get(last - y, STAGE, "mean");
      double[] variances = series.get(last - y, STAGE, "variance");
      double[] truths = series.get(last - y, STAGE, "truth");
      for (int x = 0; x < means.length; x++) {
        maps.add(x, y, means[x], variances[x], truths[x]);
      }
    }
    return maps.figures(joinTitle(summary.best.method(), series.bins[last].note()));
  }
}
