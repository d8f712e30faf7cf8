package org.spindrift.run.tables;

import com.typesafe.config.ConfigValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.spindrift.experiment.Sweep;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.CrossMoments;
import org.spindrift.run.store.ScoreSums.Sum;
import org.spindrift.run.tables.ResultTables.Table;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.TextValues;

/** How fast the error against a reference falls with a swept number of particles or members. */
final class ConvergenceRates {
  private static final int MIN_POINTS = 3;

  private ConvergenceRates() {}

  /** Fits the log error to the log size by least squares, for each line of points along an axis. */
  static void write(Sweep sweep, int axis, List<MethodScores> all, TableRecorder recorder) {
    Sweep.Axis swept = sweep.axes().get(axis);
    Map<List<Object>, List<MethodScores>> lines = new LinkedHashMap<>();
    for (MethodScores scores : all) {
      if (scores.mean(Sum.REFERENCE_ERROR) > 0 && swept.key().matches(".*\\.(members|inner)")) {
        int first = scores.point() - sweep.stride(axis) * sweep.valueIndex(scores.point(), axis);
        List<Object> line = List.of(first, scores.method().name());
        lines.computeIfAbsent(line, key -> new ArrayList<>()).add(scores);
      }
    }
    lines.values().removeIf(line -> line.size() < MIN_POINTS);
    for (List<MethodScores> line : lines.values()) {
      int count = line.size();
      double[][] logs = Rows.zeros(2, count);
      for (int k = 0; k < count; k++) {
        ConfigValue size = swept.values().get(sweep.valueIndex(line.get(k).point(), axis));
        logs[0][k] = Math.log(TextValues.number(CanonicalText.text(size)));
        logs[1][k] = Math.log(line.get(k).mean(Sum.REFERENCE_ERROR));
      }
      double[][] c = CrossMoments.of(logs, logs, Vectors.ones(count), count).covariance();
      double slope = c[0][1] / c[0][0];
      double error = Math.sqrt(Math.max(0, c[1][1] - slope * c[0][1]) / c[0][0] / (count - 2));
      line.get(0).row(recorder.rows(Table.SLOPES)).add(swept.key(), slope, error);
    }
  }
}
