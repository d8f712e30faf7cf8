package org.spindrift.experiment.estimate;

import static org.spindrift.settings.TextValues.quoted;

import com.typesafe.config.ConfigUtil;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.AugmentedParameters;
import org.spindrift.method.Problem;
import org.spindrift.model.Dynamics;
import org.spindrift.model.builtin.AffineParts;
import org.spindrift.model.builtin.MarkovChain;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Sensor;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;

/** Refuses the parameters that expectation-maximisation, or state augmentation, cannot learn. */
public record ParameterChecks(Section estimate, FreeParameters start, Problem problem) {
  public void forEm(
      Law prior, List<Sensor> sensors, Schedule schedule, boolean takesErrorsAsNormal) {
    ObservationModel model = problem.observationModel();
    estimate.require(
        model instanceof GaussianObservationModel
            || !problem.model().isLinear()
            || (takesErrorsAsNormal && !model.hasCounts()),
        "by",
        "can be em only if each sensor's distribution is normal, or a Kalman-type method takes it"
            + " as normal with a fixed variance; use likelihood");
    estimate.require(
        isOfMarkovChain()
            || (problem.model().isLinear()
                && model.asNormal().filter(ObservationModel::isLinear).isPresent()
                && prior instanceof Normal),
        "by",
        "can be em only with an hmm, or with a linear model, linear sensors and a normal prior; use"
            + " likelihood");
    for (FreeParameter parameter : start.all()) {
      String obstacle =
          isOfMarkovChain()
              ? obstacleInChain(parameter.key(), sensors, schedule)
              : obstacle(parameter.key(), sensors, schedule);
      if (obstacle != null) {
        throw refusal(parameter, "which em cannot learn: " + obstacle + ";");
      }
    }
  }

  private boolean isOfMarkovChain() {
    return problem.typical().dynamics() instanceof MarkovChain;
  }

  /** Whether EM's step has a closed form for every entry, so that it needs no Newton's method. */
  public boolean hasClosedForm() {
    boolean isSingular =
        problem.typical().noise().isSingular() || problem.observationModel().noise().isSingular();
    Predicate<FreeParameter> isSolved =
        key ->
            switch (key.range()) {
              case PROBABILITIES -> true;
              case POSITIVE, COVARIANCE -> !isOfMarkovChain() && key.isBlockwise();
              case ANY ->
                  !isSingular
                      && (key.key().startsWith("model.")
                          || key.numbers().length == key.value()[0].length);
            };
    return problem.model().step().isPresent() && start.all().stream().allMatch(isSolved);
  }

  private static @Nullable String obstacleInChain(
      String key, List<Sensor> sensors, Schedule schedule) {
    if (!key.matches("model\\.(transition|means|variances)|sensors\\..*\\.variance")) {
      return "it learns a chain's transition, means and variances, and sensors' variance";
    }
    boolean hasOwnErrors =
        schedule.series().stream().anyMatch(each -> sensors.stream().anyMatch(each::hasVariances));
    return hasOwnErrors && !key.equals("model.transition")
        ? "the sensors' values have variances of their own"
        : null;
  }

  private @Nullable String obstacle(String key, List<Sensor> sensors, Schedule schedule) {
    if (key.matches("model\\.(transition|drift|offset|noise)")) {
      return AffineParts.of(problem.model()).isEmpty() ? "the model changes with time" : null;
    }
    List<String> path = ConfigUtil.splitPath(key);
    if (!key.matches("sensors\\..*\\.(variance|bias)") || path.size() != 3) {
      return "it learns the model's transition, drift, offset and noise, and sensors' variance and"
          + " bias";
    }
    Sensor sensor =
        sensors.stream().filter(each -> each.name().equals(path.get(1))).findFirst().orElseThrow();
    int[] entries = IntStream.range(sensor.first(), sensor.end()).toArray();
    Covariance noise = problem.observationModel().noise().select(entries);
    boolean hasOwnErrors = schedule.series().stream().anyMatch(each -> each.hasVariances(sensor));
    if (!noise.isDiagonal() && hasOwnErrors) {
      return "the sensor's variance is not the same for every row";
    }
    return path.get(2).equals("variance") && hasOwnErrors
        ? "the sensor's values have variances of their own"
        : null;
  }

  /** Sensors use the file's value of a parameter, not each member's, so none may be observed. */
  public AugmentedParameters forEnsemble(Predicate<FreeParameter> isObserved) {
    Dynamics dynamics = problem.typical().dynamics();
    List<String> keys = new ArrayList<>();
    for (FreeParameter parameter : start.all()) {
      String key = parameter.key().replaceFirst("^model\\.", "");
      if (!parameter.key().startsWith("model.")
          || parameter.form() != FreeParameter.Form.NUMBER
          || problem.model().step().isEmpty()
          || dynamics.withParameter(key, parameter.numbers()[0]).isEmpty()) {
        throw refusal(
            parameter,
            "but only single numbers in a stepped model's equations can be appended to the state;");
      }
      if (isObserved.test(parameter)) {
        throw refusal(
            parameter, "which a sensor's formula reads; make it a state with the rate 0, or");
      }
      keys.add(key);
    }
    ArrayKeys arrays = new ArrayKeys(estimate);
    String each = "one for each of its parameters";
    Normal prior = new Normal(start.numbers(), arrays.variance("variance", keys.size(), each));
    return new AugmentedParameters(keys, prior, arrays.variance("noise", keys.size(), each));
  }

  private InputException refusal(FreeParameter parameter, String cause) {
    return estimate.error(
        "parameters", "names %s, %s use by = likelihood", quoted(parameter.key()), cause);
  }
}
