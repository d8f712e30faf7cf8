package org.spindrift.report;

import static java.util.Objects.requireNonNull;
import static org.spindrift.report.TextFormat.rounded;
import static org.spindrift.report.TextFormat.withUnit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Chapter;
import org.spindrift.report.TableScanner.Slice;

/** Maps of the best method's last analysis, at the first level, averaged over blocks of cells. */
final class MapFigures {
  private static final int MAX_SIDE = 64;
  private static final int ARROWS_PER_SIDE = 14;
  private static final int MAX_FIELDS = 3;

  /** A component, or a pixel's group, with the mean, variance and truth of its latest cycle. */
  private static final class GridValue {
    final String field;
    final int row;
    final int column;
    final double[] values = {Double.NaN, Double.NaN, Double.NaN};
    double cycle;

    GridValue(String field, int row, int column) {
      this.field = field;
      this.row = row;
      this.column = column;
    }
  }

  private final ResultSummary summary;
  private final TableScanner tables;
  private final MethodKey best;

  /** The column that joins the grid table to the states table. */
  private final String indexColumn;

  private final NavigableMap<Integer, Double> latitudes = new TreeMap<>();
  private final NavigableMap<Integer, Double> longitudes = new TreeMap<>();

  /** The first index of each field. */
  private final Map<String, Integer> fields = new LinkedHashMap<>();

  private @Nullable GridValue[] byIndex = new GridValue[0];

  MapFigures(ResultSummary summary) {
    this.summary = summary;
    tables = summary.tables;
    best = summary.ranking.best().key();
    indexColumn = tables.isGrouped ? "trajectory" : "component";
  }

  Chapter chapter(ComponentNames components) {
    tables.scan(
        "grid",
        indexColumn + " field cell_row cell_column level latitude longitude",
        List.of(best.withoutMethod()),
        range -> range.mayHold("level", 0),
        this::readGrid);
    return new Chapter(
        "Maps",
        "The best method's last analysis, at the first level. A grid of more than "
            + MAX_SIDE
            + " cells a side is averaged in blocks; the folder maps has every cell.",
        fields.isEmpty() ? List.of() : figures(components));
  }

  private List<Figure> figures(ComponentNames components) {
    String columns = indexColumn + " component cycle stage mean variance truth";
    if (!tables.isGrouped) {
      int last = summary.lastCycle();
      tables.scanFirstTrajectory(
          "states",
          columns,
          List.of(best),
          range -> range.mayHold("cycle", last),
          this::readStates);
    } else if (summary.result.manifest().states().equals("all")) {
      tables.scan("states", columns, List.of(best), this::readStates);
    }
    List<Figure> figures = new ArrayList<>();
    List<String> scalars = new ArrayList<>(fields.keySet());
    if (fields.containsKey("u") && fields.containsKey("v")) {
      figures.addAll(velocityMaps(components.unit(fields.get("u"))));
      scalars.removeAll(List.of("u", "v"));
    }
    for (String field : scalars.subList(0, Math.min(MAX_FIELDS, scalars.size()))) {
      String unit = components.unit(tables.isGrouped ? 0 : requireNonNull(fields.get(field)));
      HeatMaps maps = emptyMaps(withUnit(field.isEmpty() ? "state" : field, unit));
      blockMeans(field)
          .forEach(
              (at, means) -> maps.add(at % MAX_SIDE, at / MAX_SIDE, means[0], means[1], means[2]));
      figures.addAll(maps.figures(best.method()));
    }
    return figures;
  }

  private List<Figure> velocityMaps(String unit) {
    HeatMaps maps = emptyMaps(withUnit("speed", unit));
    int step = Math.max(blockCount(longitudes), blockCount(latitudes)) / ARROWS_PER_SIDE + 1;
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
    return maps.figures(best.method());
  }

  private HeatMaps emptyMaps(String quantity) {
    return new HeatMaps(
        quantity, axis("longitude (°E)", longitudes), axis("latitude (°N)", latitudes));
  }

  private void readGrid(Slice slice) {
    double[] levels = slice.numbers("level");
    double[] indices = slice.numbers(indexColumn);
    for (int i = slice.from(); i < slice.to(); i++) {
      if (!(levels[i] > 0) && indices[i] >= 0) {
        int index = (int) indices[i];
        String field = Objects.toString(slice.texts("field")[i], "");
        int row = (int) slice.numbers("cell_row")[i];
        int column = (int) slice.numbers("cell_column")[i];
        byIndex = index < byIndex.length ? byIndex : Arrays.copyOf(byIndex, 2 * index + 1);
        byIndex[index] = new GridValue(field, row, column);
        fields.putIfAbsent(field, index);
        latitudes.putIfAbsent(row, slice.numbers("latitude")[i]);
        longitudes.putIfAbsent(column, slice.numbers("longitude")[i]);
      }
    }
  }

  private void readStates(Slice slice) {
    double[] indices = slice.numbers(indexColumn);
    double[] components = slice.numbers("component");
    double[] cycles = slice.numbers("cycle");
    @Nullable String[] stages = slice.texts("stage");
    double[][] columns = slice.columns("mean", "variance", "truth");
    for (int i = slice.from(); i < slice.to(); i++) {
      GridValue value = indices[i] < byIndex.length ? byIndex[(int) indices[i]] : null;
      if (value != null
          && cycles[i] > value.cycle
          && "analysis".equals(stages[i])
          && (!tables.isGrouped || components[i] == 0)) {
        value.cycle = cycles[i];
        for (int k = 0; k < columns.length; k++) {
          value.values[k] = columns[k][i];
        }
      }
    }
  }

  /** The averaged mean, variance and truth, then the count, keyed by MAX_SIDE * row + column. */
  private Map<Integer, double[]> blockMeans(String field) {
    IntUnaryOperator x = blockOfCell(longitudes);
    IntUnaryOperator y = blockOfCell(latitudes);
    Map<Integer, double[]> blocks = new TreeMap<>();
    for (GridValue value : byIndex) {
      if (value != null && value.cycle > 0 && value.field.equals(field)) {
        int at = MAX_SIDE * y.applyAsInt(value.row) + x.applyAsInt(value.column);
        double[] means = blocks.computeIfAbsent(at, key -> new double[4]);
        means[3]++;
        for (int k = 0; k < 3; k++) {
          means[k] += (value.values[k] - means[k]) / means[3];
        }
      }
    }
    return blocks;
  }

  private static int cellsPerBlock(NavigableMap<Integer, Double> degrees) {
    return (degrees.lastKey() - degrees.firstKey()) / MAX_SIDE + 1;
  }

  private static int blockCount(NavigableMap<Integer, Double> degrees) {
    return (degrees.lastKey() - degrees.firstKey()) / cellsPerBlock(degrees) + 1;
  }

  /** Blocks count northwards and eastwards, whichever way the file's coordinate runs. */
  private static IntUnaryOperator blockOfCell(NavigableMap<Integer, Double> degrees) {
    Map.Entry<Integer, Double> second = degrees.higherEntry(degrees.firstKey());
    boolean decreases =
        second != null
            && Math.IEEEremainder(second.getValue() - degrees.firstEntry().getValue(), 360) < 0;
    int start = decreases ? degrees.lastKey() : degrees.firstKey();
    int size = cellsPerBlock(degrees);
    return cell -> Math.abs(cell - start) / size;
  }

  private static Axis axis(String name, NavigableMap<Integer, Double> degrees) {
    List<String> labels = new ArrayList<>(Collections.nCopies(blockCount(degrees), ""));
    IntUnaryOperator block = blockOfCell(degrees);
    degrees.forEach((cell, value) -> labels.set(block.applyAsInt(cell), rounded(value, 4)));
    return new Axis(name, "map", labels);
  }
}
