package org.spindrift.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Trace;

/** An estimate in colours, with its truth and error or, where there is no truth, its deviation. */
final class HeatMaps {
  private final List<double[]> cells = new ArrayList<>();

  void add(int x, int y, double mean, double variance, double truth) {
    if (!Double.isNaN(mean)) {
      cells.add(new double[] {x, y, mean, Math.sqrt(variance), truth, mean - truth});
    }
  }

  List<Figure> figures(
      String title,
      String quantity,
      Axis x,
      Axis y,
      List<double[]> arrows,
      List<double[]> trueArrows) {
    Trace truth = trace("cells", quantity, 4);
    // The truth and the estimate share their colours.
    Trace range =
        Trace.of("range", "", "", new double[] {both().min().orElse(0), both().max().orElse(0)});
    Figure estimate =
        new Figure(
            NumberText.title("Estimate", quantity, title),
            x,
            y,
            List.of(
                trace("cells", quantity, 2),
                range,
                Trace.ofPoints("arrows", "velocity", "", arrows)));
    if (cells.isEmpty()) {
      return List.of();
    }
    return truth.isEmpty()
        ? List.of(
            estimate,
            new Figure(
                NumberText.title("Standard deviation", quantity, title),
                x,
                y,
                List.of(trace("cells", quantity, 3))))
        : List.of(
            new Figure(
                NumberText.title("Truth", quantity),
                x,
                y,
                List.of(truth, range, Trace.ofPoints("arrows", "velocity", "", trueArrows))),
            estimate,
            new Figure(
                NumberText.title("Estimate − truth", quantity, title),
                x,
                y,
                List.of(trace("errors", quantity, 5))));
  }

  private DoubleStream both() {
    return cells.stream()
        .flatMapToDouble(cell -> DoubleStream.of(cell[2], cell[4]))
        .filter(Double::isFinite);
  }

  private Trace trace(String style, String name, int column) {
    return Trace.ofPoints(
        style,
        name,
        "",
        cells.stream().map(cell -> new double[] {cell[0], cell[1], cell[column]}).toList());
  }
}
