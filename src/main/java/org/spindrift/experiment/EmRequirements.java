package org.spindrift.experiment;

import com.typesafe.config.ConfigUtil;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.spindrift.experiment.estimate.FreeParameter;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Problem;
import org.spindrift.model.builtin.AffineParts;
import org.spindrift.observation.Sensor;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** Checks that expectation-maximisation can learn the parameters that an estimate section names. */
record EmRequirements(MethodReader.Context context) {
  void require(Section estimate, FreeParameters start) {
    Problem problem = context.problem();
    if (!problem.model().isLinear()
        || !problem.observationModel().isLinear()
        || !(context.experiment().prior().beforeSpinUp() instanceof Normal)) {
      throw estimate.error(
          "by",
          "can be em only with a linear model, linear sensors and a normal prior; use likelihood");
    }
    for (FreeParameter parameter : start.all()) {
      Optional<String> obstacle = obstacle(parameter.key(), problem);
      if (obstacle.isPresent()) {
        throw estimate.error(
            "parameters",
            "names %s, which em cannot learn: %s; use by = likelihood"
                .formatted(TextValues.quoted(parameter.key()), obstacle.get()));
      }
    }
  }

  private Optional<String> obstacle(String key, Problem problem) {
    if (key.matches("model\\.(transition|drift|offset|noise)")) {
      if (AffineParts.of(problem.model()).isEmpty()) {
        return Optional.of("the model changes with time");
      }
      return problem.typical().noise().isSingular()
          ? Optional.of("model.noise is singular")
          : Optional.empty();
    }
    List<String> path = ConfigUtil.splitPath(key);
    if (!key.matches("sensors\\..*\\.(variance|bias)") || path.size() != 3) {
      return Optional.of(
          "it learns the model's transition, drift, offset and noise, and sensors' variance and"
              + " bias");
    }
    Sensor sensor =
        context.experiment().sensors().stream()
            .filter(each -> each.name().equals(path.get(1)))
            .findFirst()
            .orElseThrow();
    Covariance noise =
        problem
            .observationModel()
            .noise()
            .select(IntStream.range(sensor.first(), sensor.end()).toArray());
    if (noise.isSingular() || (!noise.isDiagonal() && hasOwnErrors(sensor))) {
      return Optional.of("the sensor's variance is singular, or not the same for every row");
    }
    return path.get(2).equals("variance") && hasOwnErrors(sensor)
        ? Optional.of("the sensor's values have variances of their own")
        : Optional.empty();
  }

  private boolean hasOwnErrors(Sensor sensor) {
    return context.experiment().schedule().series().stream()
        .anyMatch(series -> series.hasVariances(sensor));
  }
}
