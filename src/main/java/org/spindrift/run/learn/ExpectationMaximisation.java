package org.spindrift.run.learn;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import com.typesafe.config.ConfigUtil;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.estimate.FreeParameter;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.Model;

/**
 * Expectation-maximisation (Dempster et al. 1977). Plain steps converge slowly when the states are
 * poorly observed, so after the first, a longer step is tried and kept if the likelihood rises:
 * Anderson's, or else the plain one times a factor that doubles while it succeeds.
 */
final class ExpectationMaximisation {

  private final CandidateRuns runs;
  private final AndersonAcceleration anderson = new AndersonAcceleration();
  private @Nullable Iterate current;
  private double overRelaxation = 1;
  private double lastGain = Double.POSITIVE_INFINITY;

  private record Iterate(FreeParameters values, Model model, SufficientStatistics statistics) {
    double value() {
      return statistics.logLikelihood();
    }
  }

  ExpectationMaximisation(CandidateRuns runs) {
    this.runs = runs;
    current = expect(runs.estimation().start()).orElse(null);
  }

  double value() {
    return current == null ? Double.NaN : current.value();
  }

  FreeParameters best() {
    return current == null ? runs.estimation().start() : current.values;
  }

  /** Takes a step, and returns whether the last two together gained less than the tolerance. */
  boolean iterate() {
    Iterate from = requireNonNull(current);
    FreeParameters plain = maximise(from);
    double[] here = from.values.coordinates();
    double[] there = plain.coordinates();
    Optional<Iterate> next =
        anderson.propose(here, there).flatMap(proposal -> ifBetter(from, proposal));
    if (next.isEmpty()) {
      double[] step = Vectors.plus(there, -1, here);
      if (overRelaxation > 1) {
        next = ifBetter(from, Vectors.plus(here, overRelaxation, step));
      }
      overRelaxation = next.isPresent() ? 2 * overRelaxation : 2;
    }
    Iterate reached =
        next.or(() -> expect(plain))
            .orElseThrow(() -> new DivergenceException("a step of EM is out of range"));
    // Only rounding can make a plain step lower the likelihood.
    double gain = Math.max(0, reached.value() - from.value());
    current = gain > 0 ? reached : from;
    boolean hasConverged = gain + lastGain < runs.estimation().tolerance();
    lastGain = gain;
    return hasConverged;
  }

  private Optional<Iterate> ifBetter(Iterate from, double[] coordinates) {
    return expect(from.values.at(coordinates)).filter(each -> each.value() > from.value());
  }

  /** The parameters whose keys lie in a section. */
  static List<FreeParameter> within(FreeParameters values, String... section) {
    String prefix = ConfigUtil.joinPath(section) + ".";
    return values.all().stream().filter(each -> each.key().startsWith(prefix)).toList();
  }

  private Optional<Iterate> expect(FreeParameters values) {
    Optional<Estimation.Variant> variant = runs.variant(values);
    return variant
        .flatMap(valid -> runs.statistics(valid, values))
        .filter(statistics -> Double.isFinite(statistics.logLikelihood()))
        .map(statistics -> new Iterate(values, variant.get().experiment().model(), statistics));
  }

  /** A covariance that is not in blocks has no such step, and is left to Newton's method. */
  private FreeParameters maximise(Iterate from) {
    Map<String, FreeParameter> updated =
        from.statistics.maximise(from.values, from.model, runs).stream()
            .collect(toMap(FreeParameter::key, key -> key));
    return new FreeParameters(
        from.values.all().stream()
            .map(key -> key.isBlockwise() ? updated.getOrDefault(key.key(), key) : key)
            .toList());
  }
}
