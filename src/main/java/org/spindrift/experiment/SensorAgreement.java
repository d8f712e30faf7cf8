package org.spindrift.experiment;

import static org.spindrift.settings.CanonicalText.plain;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.spindrift.experiment.data.ObservationSeries;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Normal;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.ObservedValues;
import org.spindrift.observation.Sensor;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.Section;

/**
 * Warns of a sensor whose values cannot be right beside another's or beside the prior, as when a
 * unit that no file states differs. The methods would only report too little spread.
 */
record SensorAgreement(Section root, Experiment experiment, ObservationSeries series) {
  /** In standard deviations. */
  private static final double FAR = 20;

  private static final int MAX_VALUES = 100_000;
  private static final int MIN_VALUES = 3;

  /** What one entry of a sensor read, and in which cycles. */
  private record Span(
      Sensor sensor, int entry, DoubleSummaryStatistics values, IntSummaryStatistics cycles) {}

  static void check(Section root, Experiment experiment) {
    List<ObservationSeries> all = experiment.schedule().series();
    if (!all.isEmpty() && experiment.observationModel().isLinear()) {
      SensorAgreement agreement = new SensorAgreement(root, experiment, all.get(0));
      if (experiment.sensors().size() == 1 || !agreement.warnOfTwoSensors()) {
        agreement.warnOfPrior();
      }
    }
  }

  /** A bias may be one that is yet to be learnt, and an angle has many values. */
  private boolean isComparable(Sensor sensor) {
    Section keys = root.child("sensors").child(sensor.name());
    return !keys.has("bias") && !keys.has("period") && !keys.isSection("matrix");
  }

  private boolean warnOfTwoSensors() {
    LinearMap matrix = experiment.observationModel().matrix();
    double[] variances = experiment.observationModel().noise().variances();
    Map<Integer, Span> firstOfComponent = new HashMap<>();
    for (Span span : spans().values()) {
      int start = matrix.start(span.entry);
      if (matrix.start(span.entry + 1) == start + 1
          && matrix.value(start) == 1
          && span.values.getCount() >= MIN_VALUES) {
        Span first = firstOfComponent.computeIfAbsent(matrix.column(start), any -> span);
        if (disagree(first, span, Math.sqrt(variances[first.entry] + variances[span.entry]))) {
          InputWarnings.add(
              InputWarnings.distorting(
                  "Sensors %s and %s both see %s, but one reads %s and the other %s. If their units"
                      + " differ, set model.units and each sensor's units; for an offset, set"
                      + " bias.",
                  first.sensor.name(),
                  span.sensor.name(),
                  experiment.model().labels().name(matrix.column(start)),
                  range(first.values),
                  range(span.values)));
          return true;
        }
      }
    }
    return false;
  }

  private Map<Integer, Span> spans() {
    List<Sensor> sensors = experiment.sensors().stream().filter(this::isComparable).toList();
    Map<Integer, Span> spans = new TreeMap<>();
    for (int cycle = 1, count = 0; cycle <= series.cycles() && count < MAX_VALUES; cycle++) {
      ObservedValues batch = series.observed(cycle);
      for (int i = 0; i < batch.values().length && count++ < MAX_VALUES; i++) {
        for (Sensor sensor : sensors) {
          if (sensor.has(batch.entries()[i])) {
            Span span =
                spans.computeIfAbsent(
                    batch.entries()[i],
                    entry ->
                        new Span(
                            sensor,
                            entry,
                            new DoubleSummaryStatistics(),
                            new IntSummaryStatistics()));
            span.values.accept(batch.values()[i]);
            span.cycles.accept(cycle);
          }
        }
      }
    }
    return spans;
  }

  /** Whether, at the same times, their ranges lie further apart than either is wide. */
  private static boolean disagree(Span a, Span b, double deviation) {
    double gap =
        Math.max(a.values.getMin() - b.values.getMax(), b.values.getMin() - a.values.getMax());
    double width =
        Math.max(a.values.getMax() - a.values.getMin(), b.values.getMax() - b.values.getMin());
    return !a.sensor.name().equals(b.sensor.name())
        && a.cycles.getMin() <= b.cycles.getMax()
        && b.cycles.getMin() <= a.cycles.getMax()
        && gap > Math.max(width, FAR * deviation);
  }

  /** Compares the first value with the prior, where no forecast lies between them. */
  private void warnOfPrior() {
    ObservedValues batch = series.observed(1);
    if (series.gap(1) != 0
        || batch.values().length == 0
        || root.child("prior").has("spin-up")
        || !(experiment.prior().beforeSpinUp() instanceof Normal prior)) {
      return;
    }
    int entry = batch.entries()[0];
    Sensor sensor =
        experiment.sensors().stream().filter(each -> each.has(entry)).findFirst().orElseThrow();
    if (!isComparable(sensor)) {
      return;
    }
    ObservationModel all = experiment.observationModel();
    LinearMap row = all.matrix().select(new int[] {entry});
    double own = batch.variances().length > 0 ? batch.variances()[0] : Double.NaN;
    double error = Double.isNaN(own) ? all.noise().variances()[entry] : own;
    double deviation = Math.sqrt(prior.variance().variancesThrough(row)[0] + error);
    double expected = row.apply(prior.mean())[0];
    double value = batch.values()[0];
    if (Math.abs(value - expected) > FAR * deviation + 1e-9 * Math.abs(expected)) {
      InputWarnings.add(
          InputWarnings.distorting(
              "Sensor %s begins with %s, where the prior expects %s with a deviation of %s. If"
                  + " their units differ, set model.units and %s; or else mend the value or"
                  + " prior.mean.",
              sensor.name(),
              rounded(value),
              rounded(expected),
              rounded(deviation),
              root.child("sensors").child(sensor.name()).path("units")));
    }
  }

  private static String range(DoubleSummaryStatistics values) {
    return rounded(values.getMin()) + " to " + rounded(values.getMax());
  }

  private static String rounded(double number) {
    return plain(
        Double.isFinite(number)
            ? new BigDecimal(number).round(new MathContext(6)).doubleValue()
            : number);
  }
}
