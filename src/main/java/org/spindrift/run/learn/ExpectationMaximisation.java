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
import org.spindrift.experiment.estimate.FreeParameter;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.observation.Sensor;

/**
 * Expectation-maximisation for linear models (Shumway and Stoffer 1982). Plain steps converge
 * slowly when the states are poorly observed, so after the first, a longer step is tried and kept
 * if the likelihood rises: Anderson's, or else the plain one times a factor that doubles while it
 * succeeds.
 */
final class ExpectationMaximisation {
  private final Estimation estimation;
  private final CandidateRuns runs;
  private final AndersonAcceleration anderson = new AndersonAcceleration();
  private @Nullable Iterate current;
  private double overRelaxation = 1;
  private double lastGain = Double.POSITIVE_INFINITY;

  private record Iterate(FreeParameters values, Experiment experiment, EmStatistics statistics) {
    double value() {
      return statistics.logLikelihood();
    }
  }

  ExpectationMaximisation(Estimation estimation, CandidateRuns runs) {
    this.estimation = estimation;
    this.runs = runs;
    current = expect(estimation.start()).orElse(null);
  }

  double value() {
    return current == null ? Double.NaN : current.value();
  }

  FreeParameters best() {
    return current == null ? estimation.start() : current.values;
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
    boolean hasConverged = gain + lastGain < estimation.tolerance();
    lastGain = gain;
    return hasConverged;
  }

  private Optional<Iterate> ifBetter(Iterate from, double[] coordinates) {
    return expect(from.values.at(coordinates)).filter(each -> each.value() > from.value());
  }

  private static List<FreeParameter> parametersOf(FreeParameters values, String... section) {
    String prefix = ConfigUtil.joinPath(section) + ".";
    return values.all().stream().filter(each -> each.key().startsWith(prefix)).toList();
  }

  private static List<Sensor> estimatedSensors(Experiment experiment, FreeParameters values) {
    return experiment.sensors().stream()
        .filter(each -> !parametersOf(values, "sensors", each.name()).isEmpty())
        .toList();
  }

  private Optional<Iterate> expect(FreeParameters values) {
    return ParameterEstimator.candidate(estimation, values)
        .flatMap(
            variant ->
                runs.statistics(variant, sensorErrors(variant.experiment(), values))
                    .filter(statistics -> Double.isFinite(statistics.logLikelihood()))
                    .map(statistics -> new Iterate(values, variant.experiment(), statistics)));
  }

  private static List<SensorErrorStatistics.SensorErrors> sensorErrors(
      Experiment experiment, FreeParameters values) {
    List<SensorErrorStatistics.SensorErrors> sensors = new ArrayList<>();
    for (Sensor each : estimatedSensors(experiment, values)) {
      Covariance noise =
          experiment
              .observationModel()
              .noise()
              .select(IntStream.range(each.first(), each.end()).toArray());
      boolean isFull =
          parametersOf(values, "sensors", each.name()).stream()
              .anyMatch(key -> key.form() == FreeParameter.Form.ROWS);
      sensors.add(
          new SensorErrorStatistics.SensorErrors(
              each.first(), noise, isFull || !noise.isDiagonal()));
    }
    return sensors;
  }

  private static FreeParameters maximise(Iterate iterate) {
    List<FreeParameter> updated =
        new ArrayList<>(
            new LinearModelUpdate(iterate.experiment.model(), iterate.statistics.legs())
                .maximise(parametersOf(iterate.values, "model")));
    List<Sensor> sensors = estimatedSensors(iterate.experiment, iterate.values);
    for (int k = 0; k < sensors.size(); k++) {
      List<FreeParameter> own = parametersOf(iterate.values, "sensors", sensors.get(k).name());
      updated.addAll(iterate.statistics.errors().get(k).maximise(own));
    }
    List<String> order = iterate.values.all().stream().map(FreeParameter::key).toList();
    updated.sort(Comparator.comparingInt(each -> order.indexOf(each.key())));
    return new FreeParameters(updated);
  }
}
