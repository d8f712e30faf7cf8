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
import org.spindrift.method.learning.Errors;
import org.spindrift.method.learning.Evidence;
import org.spindrift.method.learning.Motion;
import org.spindrift.method.learning.Unknown;
import org.spindrift.method.learning.Unknowns;

/**
 * Expectation-maximisation for linear models (Shumway and Stoffer 1982). Plain steps creep where
 * much is hidden, so every second one is stretched along the path so far (Varadhan and Roland
 * 2008), and that is kept only if the likelihood does not fall.
 */
final class Em {
  private static final int MOST_STRETCHES = 4;

  private final Estimation estimation;
  private final Trials trials;
  private @Nullable Point now;

  /** Where the last step began, if that was a plain one and the next may be stretched. */
  private @Nullable Point before;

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
    Point earlier = before;
    Unknowns plain = maximise(from);
    Point next =
        (earlier == null ? Optional.<Point>empty() : stretch(earlier.values, from, plain))
            .or(() -> expect(plain))
            .orElseThrow(() -> new DivergenceException("a step of EM is out of range"));
    before = earlier == null ? from : null;
    // Only rounding can make a plain step lose.
    now = next.value() >= from.value() ? next : from;
    return earlier != null && value() - earlier.value() < estimation.tolerance();
  }

  private Optional<Point> stretch(Unknowns first, Point second, Unknowns third) {
    double[] start = first.coordinates();
    double[] step = Vectors.plus(second.values.coordinates(), -1, start);
    double[] bend = Vectors.plus(Vectors.plus(third.coordinates(), -1, start), -2, step);
    double length = Math.sqrt(Vectors.dot(step, step) / Vectors.dot(bend, bend));
    for (int k = 0; k < MOST_STRETCHES && length > 1.5 && Double.isFinite(length); k++) {
      double[] far = Vectors.plus(Vectors.plus(start, 2 * length, step), length * length, bend);
      Optional<Point> found = expect(first.at(far)).filter(each -> each.value() >= second.value());
      if (found.isPresent()) {
        return found;
      }
      length /= 3;
    }
    return Optional.empty();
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
