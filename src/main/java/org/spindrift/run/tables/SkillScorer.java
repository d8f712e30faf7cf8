package org.spindrift.run.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;
import org.spindrift.observation.BaselineForecasts;
import org.spindrift.observation.Sensor;
import org.spindrift.run.cycle.BeliefView;
import org.spindrift.run.cycle.CycleData;
import org.spindrift.run.tables.ResultTables.Table;

/**
 * Scores beliefs against values that they have not seen: the withheld ones, and the next values of
 * a sensor that has baseline forecasts.
 */
final class SkillScorer {
  /** In the order of the stored sums. */
  static final List<String> STAGES =
      List.of("forecast", "analysis", "smoothed", "next-frame", "persistence", "uniform-shift");

  /** The count, and the sums of the error, of its square, and of being within the 95% interval. */
  private static final int SUMS = 4;

  private static final int NEXT_FRAME = STAGES.indexOf("next-frame");

  /** Half the width of a normal 95% interval, in deviations. */
  private static final double INTERVAL = 1.959963984540054;

  private final List<Sensor> sensors;
  private final boolean hasBaselines;
  private final RunRows rows;
  private double[] sums;

  /** It waits for the analysis, so that a cycle which diverges counts for nothing. */
  private List<Prediction> forecast = List.of();

  /** An observed value, and the moments that a belief gives it. */
  private record Prediction(
      int entry, boolean isWithheld, double value, double mean, double variance) {}

  SkillScorer(double[] sums, RunRows rows) {
    sensors = rows.experiment().sensors();
    this.sums = sums;
    this.rows = rows;
    hasBaselines = sensors.stream().anyMatch(sensor -> sensor.baselines() != null);
  }

  /** Empty until a value has been scored. */
  double[] sums() {
    return sums;
  }

  /** Where a sensor's sums begin for a stage. */
  static int offset(int sensor, int stage) {
    return (sensor * STAGES.size() + stage) * SUMS;
  }

  boolean readsForecast(CycleData data) {
    return hasBaselines || !data.withheld().isEmpty();
  }

  void forecast(CycleData data, BeliefView<?> belief) {
    BitSet wanted = (BitSet) data.withheld().clone();
    for (Sensor sensor : sensors) {
      if (baselines(sensor, data) != null) {
        int[] entries = data.observed().entries();
        IntStream.range(0, entries.length).filter(k -> sensor.has(entries[k])).forEach(wanted::set);
      }
    }
    forecast = predict(data, belief, wanted);
  }

  /** {@code analysis} is null if the method has deferred it. */
  void analysed(CycleData data, @Nullable BeliefView<?> analysis) {
    scoreWithheld(data, 0, forecast);
    if (analysis != null) {
      scoreWithheld(data, 1, predict(data, analysis, data.withheld()));
    }
    scoreBaselines(data);
    forecast = List.of();
  }

  void smoothed(CycleData data, BeliefView<?> belief) {
    scoreWithheld(data, 2, predict(data, belief, data.withheld()));
  }

  private static List<Prediction> predict(CycleData data, BeliefView<?> belief, BitSet wanted) {
    if (wanted.isEmpty()) {
      return List.of();
    }
    int[] indices = wanted.stream().toArray();
    Moments moments = data.predict(belief, indices);
    List<Prediction> all = new ArrayList<>();
    for (int k = 0; k < indices.length; k++) {
      int entry = data.observed().entries()[indices[k]];
      double value = data.observed().values()[indices[k]];
      boolean isWithheld = data.withheld().get(indices[k]);
      all.add(new Prediction(entry, isWithheld, value, moments.mean()[k], moments.variance()[k]));
    }
    all.removeIf(each -> Double.isNaN(each.mean - each.value));
    return all;
  }

  private static @Nullable BaselineForecasts baselines(Sensor sensor, CycleData data) {
    BaselineForecasts baselines = sensor.baselines();
    return baselines != null && baselines.isScored(data.time()) ? baselines : null;
  }

  private void scoreWithheld(CycleData data, int stage, List<Prediction> predictions) {
    for (Prediction each : predictions) {
      if (each.isWithheld) {
        add(Sensor.indexOf(sensors, each.entry), stage, each.mean - each.value, each.variance);
        rows.value(Table.WITHHELD, rows.key(data), each.entry, each.value)
            .add(STAGES.get(stage), each.mean, each.variance);
      }
    }
  }

  /** Scores the method's forecast and the two baselines on the same values. */
  private void scoreBaselines(CycleData data) {
    for (int s = 0; s < sensors.size() && !forecast.isEmpty(); s++) {
      Sensor sensor = sensors.get(s);
      BaselineForecasts baselines = baselines(sensor, data);
      if (baselines != null) {
        double[] persistence = baselines.persistence(data.time());
        double[] shifted = baselines.uniformShift(data.time());
        for (Prediction each : forecast.stream().filter(any -> sensor.has(any.entry)).toList()) {
          add(s, NEXT_FRAME, each.mean - each.value, each.variance);
          add(s, NEXT_FRAME + 1, persistence[each.entry - sensor.first()] - each.value, Double.NaN);
          add(s, NEXT_FRAME + 2, shifted[each.entry - sensor.first()] - each.value, Double.NaN);
        }
      }
    }
  }

  private void add(int sensor, int stage, double error, double variance) {
    if (sums.length == 0) {
      sums = new double[offset(sensors.size(), 0)];
    }
    addTo(sums, offset(sensor, stage), error, variance);
  }

  /** Adds sums that were made elsewhere, in the same order. */
  void add(double[] others) {
    if (Arrays.stream(others).anyMatch(sum -> sum != 0)) {
      sums = Vectors.plus(Arrays.copyOf(sums, others.length), 1, others);
    }
  }

  static void addTo(double[] sums, int offset, double error, double variance) {
    // A NaN variance makes the sum, and so the coverage, NaN too.
    double margin = INTERVAL * Math.sqrt(variance) - Math.abs(error);
    double[] terms = {1, error, error * error, Double.isNaN(margin) ? margin : margin >= 0 ? 1 : 0};
    for (int k = 0; k < terms.length; k++) {
      sums[offset + k] += terms[k];
    }
  }
}
