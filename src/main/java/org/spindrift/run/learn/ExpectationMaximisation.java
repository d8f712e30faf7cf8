package org.spindrift.run.learn;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.FreeParameter;
import org.spindrift.experiment.FreeParameters;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.observation.Sensor;

/**
 * Expectation-maximisation for linear models (Shumway and Stoffer 1982). Plain steps creep where
 * much is hidden, so after the first, a longer step is tried and kept if the likelihood rises:
 * Anderson's, or else a multiple of the plain one that doubles while it succeeds.
 */
final class ExpectationMaximisation {

  private final Estimation estimation;
  private final CandidateRuns trials;
  private @Nullable Point now;

  private final AndersonAcceleration anderson = new AndersonAcceleration();
  private double stretch = 1;
  private double lastGain = Double.POSITIVE_INFINITY;

  private record Point(FreeParameters values, Experiment experiment, EmStatistics evidence) {
    double value() {
      return evidence.logLikelihood();
    }
  }

  ExpectationMaximisation(Estimation estimation, CandidateRuns trials) {
    this.estimation = estimation;
    this.trials = trials;
    now = expect(estimation.start()).orElse(null);
  }

  double value() {
    return now == null ? Double.NaN : now.value();
  }

  FreeParameters best() {
    return now == null ? estimation.start() : now.values;
  }

  /** Takes a step, and answers whether it and the one before gained next to nothing. */
  boolean advance() {
    Point from = requireNonNull(now);
    FreeParameters plain = maximise(from);
    double[] here = from.values.coordinates();
    double[] there = plain.coordinates();
    Optional<Point> next = anderson.propose(here, there).flatMap(far -> above(from, far));
    if (next.isEmpty()) {
      next =
          stretch > 1
              ? above(from, Vectors.plus(here, stretch, Vectors.plus(there, -1, here)))
              : next;
      stretch = next.isPresent() ? 2 * stretch : 2;
    }
    Point reached =
        next.or(() -> expect(plain))
            .orElseThrow(() -> new DivergenceException("a step of EM is out of range"));
    // Only rounding can make a plain step lose.
    double gain = Math.max(0, reached.value() - from.value());
    now = gain > 0 ? reached : from;
    boolean isLast = gain + lastGain < estimation.tolerance();
    lastGain = gain;
    return isLast;
  }

  private Optional<Point> above(Point from, double[] coordinates) {
    return expect(from.values.at(coordinates)).filter(each -> each.value() > from.value());
  }

  private static List<FreeParameter> keys(FreeParameters values, String... section) {
    String prefix = ConfigUtil.joinPath(section) + ".";
    return values.all().stream().filter(each -> each.key().startsWith(prefix)).toList();
  }

  private static List<Sensor> learnt(Experiment experiment, FreeParameters values) {
    return experiment.sensors().stream()
        .filter(each -> !keys(values, "sensors", each.name()).isEmpty())
        .toList();
  }

  private Optional<Point> expect(FreeParameters values) {
    return ParameterEstimator.candidate(estimation, values)
        .flatMap(
            variant ->
                trials
                    .evidence(variant, sources(variant.experiment(), values))
                    .filter(evidence -> Double.isFinite(evidence.logLikelihood()))
                    .map(evidence -> new Point(values, variant.experiment(), evidence)));
  }

  private static List<SensorErrorStatistics.Source> sources(
      Experiment experiment, FreeParameters values) {
    List<SensorErrorStatistics.Source> sources = new ArrayList<>();
    for (Sensor each : learnt(experiment, values)) {
      Covariance noise =
          experiment
              .observationModel()
              .noise()
              .select(IntStream.range(each.first(), each.end()).toArray());
      boolean isFull =
          keys(values, "sensors", each.name()).stream()
              .anyMatch(key -> key.form() == FreeParameter.Form.ROWS);
      sources.add(
          new SensorErrorStatistics.Source(each.first(), noise, isFull || !noise.isDiagonal()));
    }
    return sources;
  }

  private static FreeParameters maximise(Point point) {
    List<FreeParameter> moved =
        new ArrayList<>(
            new LinearModelUpdate(point.experiment.model(), point.evidence.legs())
                .maximise(keys(point.values, "model")));
    List<Sensor> sensors = learnt(point.experiment, point.values);
    for (int k = 0; k < sensors.size(); k++) {
      moved.addAll(
          point
              .evidence
              .errors()
              .get(k)
              .maximise(keys(point.values, "sensors", sensors.get(k).name())));
    }
    List<String> order = point.values.all().stream().map(FreeParameter::key).toList();
    moved.sort(Comparator.comparingInt(each -> order.indexOf(each.key())));
    return new FreeParameters(moved);
  }
}
