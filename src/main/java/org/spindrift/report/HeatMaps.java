package org.spindrift.report;

import static org.spindrift.report.TextFormat.joinTitle;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;

/** Heat maps of an estimate: with the truth and the error, or else with the standard deviation. */
final class HeatMaps {
  private record Cell(int x, int y, double mean, double variance, double truth) {}

  /** Arrows over the estimate and over the truth, each as x, y, east and north. */
  final List<double[]> arrows = new ArrayList<>();

  final List<double[]> trueArrows = new ArrayList<>();

  private final List<Cell> cells = new ArrayList<>();
  private final String quantity;
  private final Axis x;
  private final Axis y;

  HeatMaps(String quantity, Axis x, Axis y) {
    this.quantity = quantity;
    this.x = x;
    this.y = y;
  }

  void add(int column, int row, double mean, double variance, double truth) {
    if (!Double.isNaN(mean)) {
      cells.add(new Cell(column, row, mean, variance, truth));
    }
  }

  List<Figure> figures(String method) {
    // The truth and the estimate share one colour scale.
    DoubleSummaryStatistics values =
        cells.stream()
            .flatMapToDouble(cell -> DoubleStream.of(cell.mean, cell.truth))
            .filter(Double::isFinite)
            .summaryStatistics();
    Trace range = Trace.of("range", "", "", new double[] {values.getMin(), values.getMax()});
    Trace velocity = Trace.ofPoints("arrows", "velocity", "", arrows);
    Figure estimate = figure("Estimate", method, trace("cells", Cell::mean), range, velocity);
    Trace truth = trace("cells", Cell::truth);
    if (truth.isEmpty()) {
      Trace deviation = trace("cells", cell -> Math.sqrt(cell.variance));
      return List.of(estimate, figure("Standard deviation", method, deviation));
    }
    return List.of(
        figure("Truth", "", truth, range, Trace.ofPoints("arrows", "velocity", "", trueArrows)),
        estimate,
        figure("Estimate − truth", method, trace("errors", cell -> cell.mean - cell.truth)));
  }

  private Figure figure(String title, String method, Trace... traces) {
    return new Figure(joinTitle(title, quantity, method), x, y, List.of(traces));
  }

  private Trace trace(String style, ToDoubleFunction<Cell> value) {
    var points = cells.stream().map(at -> new double[] {at.x, at.y, value.applyAsDouble(at)});
    return Trace.ofPoints(style, quantity, "", points.toList());
  }
}
