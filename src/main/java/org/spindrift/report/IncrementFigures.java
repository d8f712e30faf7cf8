package org.spindrift.report;

import static java.util.Objects.requireNonNull;
import static org.spindrift.report.TextFormat.joinTitle;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;

/** Maps of the best method's increments table, averaged over the cycles and in blocks of cells. */
final class IncrementFigures {
  private static final int SIDE = MapAxis.MAX_SIDE;
  private static final int MAX_FIELDS = 3;
  private static final String[] COLUMNS = {
    "increment", "dfs", "forecast_spread", "analysis_spread"
  };
  private static final List<String> TITLES =
      List.of(
          "Mean increment", "Degrees of freedom for signal", "Forecast spread", "Analysis spread");

  private final ResultSummary summary;
  private final MapAxis latitudes = new MapAxis();
  private final MapAxis longitudes = new MapAxis();

  /** For each field and column, each block's sum and then its count. */
  private final SortedMap<String, double[][]> fields = new TreeMap<>();

  IncrementFigures(ResultSummary summary) {
    this.summary = summary;
  }

  Chapter chapter() {
    // Every cycle has the same cells.
    TableQuery cells = summary.query("increments").where("cycle", 1).select("field");
    cells
        .values("cell_row", "latitude", "cell_column", "longitude")
        .forEach(summary.best, this::readCell);
    return new Chapter(
        "Increments",
        "The best method at the surface, averaged over the cycles and in up to "
            + SIDE
            + " blocks a side. The increment is the analysis less the forecast. The degrees of"
            + " freedom for signal count the independent values that a local analysis has drawn"
            + " from the observations.",
        fields.isEmpty() ? List.of() : figures());
  }

  private void readCell(TableQuery.Row row) {
    double[] cell = row.values();
    latitudes.add((int) cell[0], cell[1]);
    longitudes.add((int) cell[2], cell[3]);
    if (!fields.containsKey(row.text("field"))) {
      fields.put(row.text("field"), new double[COLUMNS.length][2 * SIDE * SIDE]);
    }
  }

  private List<Figure> figures() {
    IntUnaryOperator x = longitudes.blockOfCell();
    IntUnaryOperator y = latitudes.blockOfCell();
    TableQuery query = summary.query("increments").select("field", "cell_row", "cell_column");
    query
        .values(COLUMNS)
        .forEach(
            summary.best,
            row ->
                add(
                    row,
                    SIDE * y.applyAsInt(row.integer("cell_row"))
                        + x.applyAsInt(row.integer("cell_column"))));
    Axis east = longitudes.named("longitude (°E)");
    Axis north = latitudes.named("latitude (°N)");
    List<Figure> figures = new ArrayList<>();
    for (String field : fields.keySet().stream().limit(MAX_FIELDS).toList()) {
      for (int k = 0; k < COLUMNS.length; k++) {
        List<double[]> means = means(requireNonNull(fields.get(field))[k]);
        Trace trace = Trace.ofPoints(k == 0 ? "errors" : "cells", TITLES.get(k), "", means);
        String title = joinTitle(TITLES.get(k), field, summary.best.method());
        figures.add(new Figure(title, east, north, List.of(trace)));
      }
    }
    return figures;
  }

  private void add(TableQuery.Row row, int block) {
    double[][] sums = requireNonNull(fields.get(row.text("field")));
    double[] values = row.values();
    for (int k = 0; k < values.length; k++) {
      if (!Double.isNaN(values[k])) {
        sums[k][2 * block] += values[k];
        sums[k][2 * block + 1]++;
      }
    }
  }

  private static List<double[]> means(double[] sums) {
    List<double[]> points = new ArrayList<>();
    for (int block = 0; block < SIDE * SIDE; block++) {
      int row = block / SIDE;
      if (sums[2 * block + 1] > 0) {
        points.add(new double[] {block % SIDE, row, sums[2 * block] / sums[2 * block + 1]});
      }
    }
    return points;
  }
}
