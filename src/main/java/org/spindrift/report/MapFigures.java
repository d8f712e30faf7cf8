package org.spindrift.report;

import static java.util.Objects.requireNonNull;
import static org.spindrift.report.TextFormat.withUnit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Maps of the best method's last analysis, at the first level, averaged over blocks of cells. */
final class MapFigures {
  private static final int MAX_SIDE = MapAxis.MAX_SIDE;
  private static final int ARROWS_PER_SIDE = 14;
  private static final int MAX_FIELDS = 3;
  private static final int CYCLE = 3;

  /** A component, or a pixel's group, with its latest mean, variance, truth and their cycle. */
  private record GridValue(String field, int row, int column, double[] latest) {}

  private final ResultSummary summary;

  /** The column that joins the grid table to the states table. */
  private final String indexColumn;

  private final MapAxis latitudes = new MapAxis();
  private final MapAxis longitudes = new MapAxis();

  /** The first index of each field. */
  private final Map<String, Integer> fields = new LinkedHashMap<>();

  private @Nullable GridValue[] byIndex = new GridValue[0];

  MapFigures(ResultSummary summary) {
    this.summary = summary;

    indexColumn = summary.isGrouped ? "trajectory" : "component";
  }

  Chapter chapter(ComponentNames components) {
    TableQuery grid = summary.query("grid").whereAtLeast(indexColumn, 0);
    grid.select("field", "cell_row", "cell_column", "level", "latitude", "longitude");
    grid.inRowGroups(range -> range.mayHold("level", 0))
        .forEach(summary.best.withoutMethod(), this::readCell);
    return new Chapter(
        "Maps",
        "The best method's last analysis, at the first level. A grid of more than "
            + MAX_SIDE
            + " cells a side is averaged in blocks; the folder maps has every cell.",
        fields.isEmpty() ? List.of() : figures(components));
  }

  private List<Figure> figures(ComponentNames components) {
    TableQuery states = summary.query("states").select(indexColumn, "stage");
    states.values("mean", "variance", "truth", "cycle");
    if (!summary.isGrouped) {
      int last = summary.bins(summary.ranking.best()).lastCycle();
      states.where("trajectory", 0).inRowGroups(range -> range.mayHold("cycle", last));
      states.forEach(summary.best, this::readState);
    } else if (summary.result.manifest().states().equals("all")) {
      states.where("component", 0).forEach(summary.best, this::readState);
    }
    Axis x = longitudes.named("longitude (°E)");
    Axis y = latitudes.named("latitude (°N)");
    List<Figure> figures = new ArrayList<>();
    List<String> scalars = new ArrayList<>(fields.keySet());
    if (fields.containsKey("u") && fields.containsKey("v")) {
      figures.addAll(velocityMaps(components.unit(fields.get("u")), x, y));
      scalars.removeAll(List.of("u", "v"));
    }
    for (String field : scalars.subList(0, Math.min(MAX_FIELDS, scalars.size()))) {
      String unit = components.unit(summary.isGrouped ? 0 : requireNonNull(fields.get(field)));
      HeatMaps maps = new HeatMaps(withUnit(field.isEmpty() ? "state" : field, unit), x, y);
      blockMeans(field)
          .forEach(
              (at, means) -> maps.add(at % MAX_SIDE, at / MAX_SIDE, means[0], means[1], means[2]));
      figures.addAll(maps.figures(summary.best.method()));
    }
    return figures;
  }

  private List<Figure> velocityMaps(String unit, Axis x, Axis y) {
    HeatMaps maps = new HeatMaps(withUnit("speed", unit), x, y);
    int step = Math.max(x.labels().size(), y.labels().size()) / ARROWS_PER_SIDE + 1;
    Map<Integer, double[]> north = blockMeans("v");
    for (Map.Entry<Integer, double[]> east : blockMeans("u").entrySet()) {
      double[] u = east.getValue();
      double[] v = north.getOrDefault(east.getKey(), new double[3]);
      int column = east.getKey() % MAX_SIDE;
      int row = east.getKey() / MAX_SIDE;
      maps.add(column, row, Math.hypot(u[0], v[0]), u[1] + v[1], Math.hypot(u[2], v[2]));
      if (column % step == step / 2 && row % step == step / 2) {
        maps.arrows.add(new double[] {column, row, u[0], v[0]});
        maps.trueArrows.add(new double[] {column, row, u[2], v[2]});
      }
    }
    return maps.figures(summary.best.method());
  }

  private void readCell(TableQuery.Row cell) {
    if (!(cell.number("level") > 0)) {
      int index = cell.integer(indexColumn);
      int row = cell.integer("cell_row");
      int column = cell.integer("cell_column");
      byIndex = index < byIndex.length ? byIndex : Arrays.copyOf(byIndex, 2 * index + 1);
      byIndex[index] = new GridValue(cell.text("field"), row, column, new double[4]);
      fields.putIfAbsent(cell.text("field"), index);
      latitudes.add(row, cell.number("latitude"));
      longitudes.add(column, cell.number("longitude"));
    }
  }

  private void readState(TableQuery.Row row) {
    int index = row.integer(indexColumn);
    GridValue value = index < byIndex.length ? byIndex[index] : null;
    if (value != null
        && row.text("stage").equals("analysis")
        && row.number("cycle") > value.latest[CYCLE]) {
      System.arraycopy(row.values(), 0, value.latest, 0, value.latest.length);
    }
  }

  /** The averaged mean, variance and truth, then the count, keyed by MAX_SIDE * row + column. */
  private Map<Integer, double[]> blockMeans(String field) {
    IntUnaryOperator x = longitudes.blockOfCell();
    IntUnaryOperator y = latitudes.blockOfCell();
    Map<Integer, double[]> blocks = new TreeMap<>();
    for (GridValue value : byIndex) {
      if (value != null && value.latest[CYCLE] > 0 && value.field.equals(field)) {
        int at = MAX_SIDE * y.applyAsInt(value.row) + x.applyAsInt(value.column);
        double[] means = blocks.computeIfAbsent(at, key -> new double[4]);
        means[3]++;
        for (int k = 0; k < 3; k++) {
          means[k] += (value.latest[k] - means[k]) / means[3];
        }
      }
    }
    return blocks;
  }
}
