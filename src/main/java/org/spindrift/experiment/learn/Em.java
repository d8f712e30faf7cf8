package org.spindrift.experiment.learn;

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
import org.spindrift.experiment.Instrument;
import org.spindrift.math.Covariance;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.Vectors;
import org.spindrift.method.learning.Anderson;
import org.spindrift.method.learning.Errors;
import org.spindrift.method.learning.Evidence;
import org.spindrift.method.learning.Motion;
import org.spindrift.method.learning.Unknown;
import org.spindrift.method.learning.Unknowns;

/**
 * Expectation-maximisation for linear models (Shumway and Stoffer 1982). Plain steps creep where
 * much is hidden, so after the first, a longer step is tried and kept if the likelihood rises:
 * Anderson's, or else a multiple of the plain one that doubles while it succeeds.
 */
final class Em {

  private final Estimation estimation;
  private final Trials trials;
  private @Nullable Point now;

  private final Anderson anderson = new Anderson();
  private double stretch = 1;
  private double lastGain = Double.POSITIVE_INFINITY;

  private record Point(Unknowns values, Experiment experiment, Evidence evidence) {
    double value() {
      return evidence.logLikelihood();
    }
  }

  Em(Estimation estimation, Trials trials) {
    this.estimation = estimation;
    this.trials = trials;
    now = expect(estimation.start()).orElse(null);
  }

  double value() {
    return now == null ? Double.NaN : now.value();
  }

  Unknowns best() {
    return now == null ? estimation.start() : now.values;
  }

  /** Takes a step, and answers whether it and the one before gained next to nothing. */
  boolean advance() {
    Point from = requireNonNull(now);
    Unknowns plain = maximise(from);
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

  private static List<Unknown> keys(Unknowns values, String... section) {
    String prefix = ConfigUtil.joinPath(section) + ".";
    return values.all().stream().filter(each -> each.key().startsWith(prefix)).toList();
  }

  private static List<Instrument> learnt(Experiment experiment, Unknowns values) {
    return experiment.instruments().stream()
        .filter(each -> !keys(values, "sensors", each.name()).isEmpty())
        .toList();
  }

  private Optional<Point> expect(Unknowns values) {
    return Learner.candidate(estimation, values)
        .flatMap(
            variant ->
                trials
                    .evidence(variant, sources(variant.experiment(), values))
                    .filter(evidence -> Double.isFinite(evidence.logLikelihood()))
                    .map(evidence -> new Point(values, variant.experiment(), evidence)));
  }

  private static List<Errors.Source> sources(Experiment experiment, Unknowns values) {
    List<Errors.Source> sources = new ArrayList<>();
    for (Instrument each : learnt(experiment, values)) {
      Covariance noise =
          experiment.sensor().noise().select(IntStream.range(each.first(), each.end()).toArray());
      boolean isFull =
          keys(values, "sensors", each.name()).stream()
              .anyMatch(key -> key.form() == Unknown.Form.ROWS);
      sources.add(new Errors.Source(each.first(), noise, isFull || !noise.isDiagonal()));
    }
    return sources;
  }

  private static Unknowns maximise(Point point) {
    List<Unknown> moved =
        new ArrayList<>(
            new Motion(point.experiment.model(), point.evidence.legs())
                .maximise(keys(point.values, "model")));
    List<Instrument> instruments = learnt(point.experiment, point.values);
    for (int k = 0; k < instruments.size(); k++) {
      moved.addAll(
          point
              .evidence
              .errors()
              .get(k)
              .maximise(keys(point.values, "sensors", instruments.get(k).name())));
    }
    List<String> order = point.values.all().stream().map(Unknown::key).toList();
    moved.sort(Comparator.comparingInt(each -> order.indexOf(each.key())));
    return new Unknowns(moved);
  }
}
