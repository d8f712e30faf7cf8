package org.spindrift.run;

import com.typesafe.config.ConfigValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.spindrift.experiment.Sweep;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.CrossMoments;
import org.spindrift.run.store.ScoreSums;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.TextValues;

/** How fast the error against a reference falls with a swept number of particles or members. */
final class ConvergenceRates {
  private static final int MIN_POINTS = 3;

  private ConvergenceRates() {}

  /** The slope along one swept key; the job is the one at its first value. */
  record Slope(Job job, String key, double value, double standardError) {}

  static List<Slope> of(Sweep sweep, List<MethodScores> all) {
    List<Slope> slopes = new ArrayList<>();
    for (int axis = 0; axis < sweep.axes().size(); axis++) {
      if (sweep.axes().get(axis).key().matches(".*\\.(members|inner)")) {
        Map<List<Object>, List<MethodScores>> lines = new LinkedHashMap<>();
        for (MethodScores scores : all) {
          int point = scores.job().point();
          int first = point - sweep.stride(axis) * sweep.valueIndex(point, axis);
          if (scores.mean(ScoreSums.Sum.REFERENCE_ERROR) > 0) {
            lines
                .computeIfAbsent(List.of(first, scores.job().method()), key -> new ArrayList<>())
                .add(scores);
          }
        }
        for (List<MethodScores> line : lines.values()) {
          if (line.size() >= MIN_POINTS) {
            slopes.add(fit(sweep, axis, line));
          }
        }
      }
    }
    return slopes;
  }

  /** Least squares of the log error on the log size. */
  private static Slope fit(Sweep sweep, int axis, List<MethodScores> line) {
    Sweep.Axis swept = sweep.axes().get(axis);
    double[][] logs = Rows.zeros(2, line.size());
    for (int k = 0; k < line.size(); k++) {
      MethodScores scores = line.get(k);
      ConfigValue size = swept.values().get(sweep.valueIndex(scores.job().point(), axis));
      logs[0][k] = Math.log(TextValues.number(CanonicalText.text(size)));
      logs[1][k] = Math.log(scores.mean(ScoreSums.Sum.REFERENCE_ERROR));
    }
    double[][] c = CrossMoments.of(logs, logs, Vectors.ones(line.size()), line.size()).covariance();
    double slope = c[0][1] / c[0][0];
    double scatter = Math.max(0, c[1][1] - slope * c[0][1]);
    return new Slope(
        line.get(0).job(), swept.key(), slope, Math.sqrt(scatter / c[0][0] / (line.size() - 2)));
  }
}
