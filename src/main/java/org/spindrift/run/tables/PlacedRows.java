package org.spindrift.run.tables;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.geometry.Levels;
import org.spindrift.io.parquet.TableWriter;
import org.spindrift.math.statistics.Moments;
import org.spindrift.observation.Sensor;
import org.spindrift.observation.placed.PlacedFit;
import org.spindrift.observation.placed.PlacedValues;
import org.spindrift.observation.placed.ValueStatus;
import org.spindrift.run.tables.ResultTables.Table;
import org.spindrift.settings.Section;

/**
 * Writes a tile's rows of the observations and withheld tables. It returns the sums of {@link
 * SkillScorer}, and then the {@link FitSums} of each sensor: over all depths, and for each level.
 *
 * @param ignored the entries of the sensors that the method does not use
 * @param levels a value with a depth counts for the nearest of these
 */
record PlacedRows(@Nullable Object[] key, List<Sensor> sensors, BitSet ignored, Levels levels)
    implements TableRecorder.BlockSummer<PlacedFit> {
  private static final Map<ValueStatus, String> STATUSES =
      Stream.of(ValueStatus.values())
          .collect(Collectors.toUnmodifiableMap(status -> status, Section::word));

  /** Where a sensor's sums begin for a level; level −1 is all depths. */
  int offset(int sensor, int level) {
    int bin = sensor * (levels.values().length + 1) + level + 1;
    return SkillScorer.offset(sensors.size(), 0) + bin * FitSums.SIZE;
  }

  @Override
  public double[] apply(TableRecorder recorder, PlacedFit fit) {
    double[] sums = new double[offset(sensors.size(), -1)];
    PlacedValues values = fit.values();
    double[] depths = levels.depths();
    boolean isNegative = levels.isNegative();
    for (int k = 0; k < values.size(); k++) {
      int sensor = Sensor.indexOf(sensors, values.entries()[k]);
      if (values.statuses()[k] == ValueStatus.WITHHELD) {
        withheld(recorder, values, k, 0, fit.forecast(), sums);
        withheld(recorder, values, k, 1, fit.analysis(), sums);
      } else if (ignored.get(values.entries()[k])) {
        continue;
      }
      observation(begin(recorder.rows(Table.OBSERVATIONS), values, k), fit, k);
      FitSums.add(sums, offset(sensor, -1), fit, k);
      double depth = values.places()[3 * k + 2];
      if (levels.values().length > 0 && !Double.isNaN(depth)) {
        int level = nearest(depths, isNegative ? Math.abs(depth) : depth);
        FitSums.add(sums, offset(sensor, level), fit, k);
      }
    }
    return sums;
  }

  private static int nearest(double[] depths, double depth) {
    int best = 0;
    for (int level = 1; level < depths.length; level++) {
      best = Math.abs(depths[level] - depth) < Math.abs(depths[best] - depth) ? level : best;
    }
    return best;
  }

  private TableWriter begin(TableWriter rows, PlacedValues values, int k) {
    Sensor sensor = sensors.get(Sensor.indexOf(sensors, values.entries()[k]));
    rows.add(key).put(sensor.name()).put(values.entries()[k] - sensor.first());
    int component = values.nearest()[k];
    return (component < 0 ? rows.put(null) : rows.put(component)).put(values.values()[k]);
  }

  private static void observation(TableWriter rows, PlacedFit fit, int k) {
    PlacedValues values = fit.values();
    double[] places = values.places();
    rows.put(STATUSES.get(values.statuses()[k]));
    rows.put(places[3 * k]).put(places[3 * k + 1]).put(places[3 * k + 2]);
    rows.put(values.times()[k]).put(values.variances()[k]);
    rows.put(fit.forecast().mean()[k]).put(fit.forecast().variance()[k]);
    rows.put(fit.analysis().mean()[k]).put(fit.analysis().variance()[k]);
  }

  private void withheld(
      TableRecorder recorder,
      PlacedValues values,
      int k,
      int stage,
      Moments moments,
      double[] sums) {
    double error = moments.mean()[k] - values.values()[k];
    if (!Double.isNaN(error)) {
      double variance = moments.variance()[k] + values.variances()[k];
      int at = SkillScorer.offset(Sensor.indexOf(sensors, values.entries()[k]), stage);
      SkillScorer.addTo(sums, at, error, variance);
      TableWriter rows = begin(recorder.rows(Table.WITHHELD), values, k);
      rows.put(SkillScorer.STAGES.get(stage)).put(moments.mean()[k]).put(variance);
    }
  }
}
