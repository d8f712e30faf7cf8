package org.spindrift.report;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.parquet.RowGroup;
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Chapter;

/** Maps of the best method's last analysis, at the first level, in blocks of cells. */
final class MapFigures {
  private static final int SIDE = 64;
  private static final int ARROWS = 14;
  private static final int MOST_FIELDS = 3;

  /** A component or a pixel on the map, with its latest mean, variance and truth. */
  private static final class Spot {
    final String field;
    final int row;
    final int column;
    final double[] values = {Double.NaN, Double.NaN, Double.NaN};
    double cycle;

    Spot(String field, int row, int column) {
      this.field = field;
      this.row = row;
      this.column = column;
    }
  }

  private final ResultSummary survey;
  private final SummaryRow best;
  private final String index;
  private final NavigableMap<Integer, Double> latitudes = new TreeMap<>();
  private final NavigableMap<Integer, Double> longitudes = new TreeMap<>();
  private final Map<String, Integer> fields = new LinkedHashMap<>();
  private @Nullable Spot[] spots = new Spot[0];
  private final BitSet mapped = new BitSet();

  MapFigures(ResultSummary survey) {
    this.survey = survey;
    best = survey.standings.first().entries().get(0);
    index = survey.source.isGrouped ? "trajectory" : "component";
  }

  Chapter chapter(ComponentNames components) {
    survey.source.scan(
        "grid",
        index + " field cell_row cell_column level latitude longitude",
        List.of(new MethodKey(best.experiment(), "")),
        extent -> extent.mayHold("level", 0),
        (run, rows, from, to) -> place(rows, from, to));
    List<Figure> figures = new ArrayList<>();
    if (!mapped.isEmpty()) {
      String columns = index + " component cycle stage mean variance truth";
      int last = survey.courses.of(best).lastCycle();
      if (!survey.source.isGrouped) {
        survey.source.scanFirst(
            "states",
            columns,
            List.of(best.run()),
            extent -> extent.mayHold("cycle", last),
            this::fill);
      } else if (survey.source.result.manifest().states().equals("all")) {
        survey.source.scan("states", columns, List.of(best.run()), extent -> true, this::fill);
      }
      boolean hasFlow = fields.containsKey("u") && fields.containsKey("v");
      if (hasFlow) {
        figures.addAll(flow(components.unit(requireNonNull(fields.get("u")))));
      }
      fields.keySet().stream()
          .filter(field -> !hasFlow || !List.of("u", "v").contains(field))
          .limit(MOST_FIELDS)
          .forEach(
              field -> {
                HeatMaps sheets = new HeatMaps();
                blocks(field)
                    .forEach(
                        (at, block) ->
                            sheets.add(at % SIDE, at / SIDE, block[0], block[1], block[2]));
                String unit =
                    components.unit(
                        survey.source.isGrouped ? 0 : requireNonNull(fields.get(field)));
                figures.addAll(
                    sheets.figures(
                        best.method(),
                        NumberText.withUnit(field.isEmpty() ? "state" : field, unit),
                        axis("longitude (°E)", longitudes),
                        axis("latitude (°N)", latitudes),
                        List.of(),
                        List.of()));
              });
    }
    return new Chapter(
        "Maps",
        "The best method's last analysis, at the first level. A grid of more than "
            + SIDE
            + " cells a side is averaged in blocks; the folder maps has every cell.",
        figures);
  }

  private void place(RowGroup rows, int from, int to) {
    double[] levels = rows.numbers("level");
    for (int i = from; i < to; i++) {
      if (!(levels[i] > 0) && rows.numbers(index)[i] >= 0) {
        int number = (int) rows.numbers(index)[i];
        Spot spot =
            new Spot(
                Objects.toString(rows.texts("field")[i], ""),
                (int) rows.numbers("cell_row")[i],
                (int) rows.numbers("cell_column")[i]);
        spots = number < spots.length ? spots : Arrays.copyOf(spots, 2 * number + 1);
        spots[number] = spot;
        mapped.set(number);
        fields.putIfAbsent(spot.field, number);
        latitudes.putIfAbsent(spot.row, rows.numbers("latitude")[i]);
        longitudes.putIfAbsent(spot.column, rows.numbers("longitude")[i]);
      }
    }
  }

  private void fill(MethodKey run, RowGroup rows, int from, int to) {
    double[] numbers = rows.numbers(index);
    double[] components = rows.numbers("component");
    double[] cycles = rows.numbers("cycle");
    @Nullable String[] stages = rows.texts("stage");
    double[][] columns = {rows.numbers("mean"), rows.numbers("variance"), rows.numbers("truth")};
    for (int i = from; i < to; i++) {
      Spot spot = numbers[i] < spots.length ? spots[(int) numbers[i]] : null;
      if (spot != null
          && cycles[i] > spot.cycle
          && "analysis".equals(stages[i])
          && (!survey.source.isGrouped || components[i] == 0)) {
        spot.cycle = cycles[i];
        for (int k = 0; k < columns.length; k++) {
          spot.values[k] = columns[k][i];
        }
      }
    }
  }

  private static int stride(NavigableMap<Integer, Double> axis) {
    return (axis.lastKey() - axis.firstKey()) / SIDE + 1;
  }

  /** North is up and east is right, whichever way the file runs. */
  private static boolean falls(NavigableMap<Integer, Double> axis) {
    Map.Entry<Integer, Double> second = axis.higherEntry(axis.firstKey());
    return second != null
        && Math.IEEEremainder(second.getValue() - axis.firstEntry().getValue(), 360) < 0;
  }

  private static IntUnaryOperator blockOf(NavigableMap<Integer, Double> axis) {
    int stride = stride(axis);
    int start = falls(axis) ? axis.lastKey() : axis.firstKey();
    return cell -> Math.abs(cell - start) / stride;
  }

  private static Axis axis(String name, NavigableMap<Integer, Double> axis) {
    String[] labels = new String[(axis.lastKey() - axis.firstKey()) / stride(axis) + 1];
    Arrays.fill(labels, "");
    IntUnaryOperator block = blockOf(axis);
    axis.forEach((cell, degrees) -> labels[block.applyAsInt(cell)] = NumberText.number(degrees, 4));
    return new Axis(name, "map", List.of(labels));
  }

  private Map<Integer, double[]> blocks(String field) {
    IntUnaryOperator x = blockOf(longitudes);
    IntUnaryOperator y = blockOf(latitudes);
    Map<Integer, double[]> blocks = new TreeMap<>();
    for (Spot spot : spots) {
      if (spot != null && spot.cycle > 0 && spot.field.equals(field)) {
        double[] sums =
            blocks.computeIfAbsent(
                SIDE * y.applyAsInt(spot.row) + x.applyAsInt(spot.column), at -> new double[4]);
        sums[3]++;
        for (int k = 0; k < 3; k++) {
          sums[k] += (spot.values[k] - sums[k]) / sums[3];
        }
      }
    }
    return blocks;
  }

  private List<Figure> flow(String unit) {
    Axis x = axis("longitude (°E)", longitudes);
    Axis y = axis("latitude (°N)", latitudes);
    int step = Math.max(x.labels().size(), y.labels().size()) / ARROWS + 1;
    Map<Integer, double[]> north = blocks("v");
    HeatMaps sheets = new HeatMaps();
    List<double[]> arrows = new ArrayList<>();
    List<double[]> trueArrows = new ArrayList<>();
    blocks("u")
        .forEach(
            (at, u) -> {
              double[] v = north.getOrDefault(at, new double[3]);
              int column = at % SIDE;
              int row = at / SIDE;
              sheets.add(column, row, Math.hypot(u[0], v[0]), u[1] + v[1], Math.hypot(u[2], v[2]));
              if (column % step == step / 2 && row % step == step / 2) {
                arrows.add(new double[] {column, row, u[0], v[0]});
                trueArrows.add(new double[] {column, row, u[2], v[2]});
              }
            });
    return sheets.figures(
        best.method(), NumberText.withUnit("speed", unit), x, y, arrows, trueArrows);
  }
}
