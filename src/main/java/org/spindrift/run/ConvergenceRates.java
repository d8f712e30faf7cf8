package org.spindrift.run;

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
  private static final int LEAST_POINTS = 3;

  private ConvergenceRates() {}

  /** Along one axis of the sweep, from the job at its first place. */
  record Slope(Job job, String key, double value, double standardError) {}

  static List<Slope> of(Sweep sweep, List<MethodScores> cards) {
    List<Slope> slopes = new ArrayList<>();
    for (int axis = 0; axis < sweep.axes().size(); axis++) {
      if (sweep.axes().get(axis).key().matches(".*\\.(members|inner)")) {
        Map<List<Object>, List<MethodScores>> lines = new LinkedHashMap<>();
        for (MethodScores card : cards) {
          int point = card.job().point();
          int first = point - sweep.stride(axis) * sweep.valueIndex(point, axis);
          if (card.mean(ScoreSums.Sum.REFERENCE_ERROR) > 0) {
            lines
                .computeIfAbsent(List.of(first, card.job().method()), key -> new ArrayList<>())
                .add(card);
          }
        }
        for (List<MethodScores> line : lines.values()) {
          if (line.size() >= LEAST_POINTS) {
            slopes.add(fit(sweep, axis, line));
          }
        }
      }
    }
    return slopes;
  }

  /** Least squares in the logs of both. */
  private static Slope fit(Sweep sweep, int axis, List<MethodScores> line) {
    Sweep.Axis swept = sweep.axes().get(axis);
    double[][] logs = Rows.zeros(2, line.size());
    for (int k = 0; k < line.size(); k++) {
      MethodScores card = line.get(k);
      logs[0][k] =
          Math.log(
              TextValues.number(
                  CanonicalText.text(
                      swept.values().get(sweep.valueIndex(card.job().point(), axis)))));
      logs[1][k] = Math.log(card.mean(ScoreSums.Sum.REFERENCE_ERROR));
    }
    double[][] c = CrossMoments.of(logs, logs, Vectors.ones(line.size()), line.size()).covariance();
    double slope = c[0][1] / c[0][0];
    double scatter = Math.max(0, c[1][1] - slope * c[0][1]);
    return new Slope(
        line.get(0).job(), swept.key(), slope, Math.sqrt(scatter / c[0][0] / (line.size() - 2)));
  }
}
