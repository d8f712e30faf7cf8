package org.spindrift.report;

import static org.spindrift.report.TextFormat.joinTitle;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How the best method fits each sensor whose rows have places, against time and depth. */
record FitFigures(ResultSummary summary) {
  static final int MAX_SENSORS = 8;

  /** Each is a column of the fits table and a style in traces.js. */
  private static final List<String> CURVES =
      List.of(
          "forecast_rmse",
          "forecast_spread",
          "forecast_bias",
          "analysis_rmse",
          "analysis_spread",
          "analysis_bias",
          "stated_error",
          "desroziers_error");

  private static final String CAPTION =
      "The best method, on the values that it used. The bias is the estimate less the value, and"
          + " the spread leaves out the observation error. Desroziers' estimate of that error"
          + " should be near the stated one.";

  private Stream<SensorFits> sensors() {
    return summary.fits.stream().filter(fits -> fits.key.equals(summary.best)).limit(MAX_SENSORS);
  }

  Chapter byCycle() {
    List<Figure> figures = new ArrayList<>();
    for (SensorFits fits : sensors().filter(each -> each.byTime().size() > 1).toList()) {
      String title = joinTitle(fits.sensor, summary.best.method(), fits.bins.note());
      Axis time = summary.timeAxis();
      figures.add(
          new Figure(
              title,
              time,
              Axis.linear("in the sensor's unit"),
              traces(fits.byTime(), CURVES, false)));
      figures.add(
          new Figure(
              title,
              time,
              Axis.log("values in a cycle"),
              traces(fits.byTime(), PooledFit.STATUSES, false)));
    }
    return new Chapter("Fit by cycle", CAPTION, figures);
  }

  Chapter byDepth() {
    List<Figure> figures = new ArrayList<>();
    Axis depth = new Axis("depth of the nearest level", "downward");
    for (SensorFits fits : sensors().filter(each -> each.byDepth.size() > 1).toList()) {
      String title = joinTitle(fits.sensor, summary.best.method());
      figures.add(
          new Figure(
              title,
              Axis.linear("in the sensor's unit"),
              depth,
              traces(fits.byDepth, CURVES, true)));
      figures.add(
          new Figure(
              title, Axis.linear("values"), depth, traces(fits.byDepth, PooledFit.STATUSES, true)));
    }
    return new Chapter("Fit by depth", CAPTION, figures);
  }

  /** A column that is 0 throughout, as most counts are, has no curve. */
  private static List<Trace> traces(
      Map<Double, PooledFit> fits, List<String> columns, boolean isUpright) {
    List<Trace> traces = new ArrayList<>();
    for (String column : columns) {
      List<double[]> points = new ArrayList<>();
      fits.forEach(
          (at, fit) -> {
            double value = fit.get(column);
            if (!Double.isNaN(value)) {
              points.add(isUpright ? new double[] {value, at} : new double[] {at, value});
            }
          });
      if (fits.values().stream().anyMatch(fit -> fit.get(column) != 0)) {
        traces.add(Trace.ofPoints(column, TextFormat.heading(column), "", points));
      }
    }
    return traces;
  }
}
