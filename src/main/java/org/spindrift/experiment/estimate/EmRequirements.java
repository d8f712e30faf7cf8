package org.spindrift.experiment.estimate;

import static org.spindrift.settings.TextValues.quoted;

import com.typesafe.config.ConfigUtil;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Problem;
import org.spindrift.model.builtin.AffineParts;
import org.spindrift.observation.Sensor;
import org.spindrift.settings.Section;

/** Checks that expectation-maximisation can learn the parameters that an estimate section names. */
public record EmRequirements(Problem problem, List<Sensor> sensors, Schedule schedule) {
  public void check(Section estimate, FreeParameters start, Law prior) {
    estimate.require(
        problem.model().isLinear()
            && problem.observationModel().isLinear()
            && prior instanceof Normal,
        "by",
        "can be em only with a linear model, linear sensors and a normal prior; use likelihood");
    for (FreeParameter parameter : start.all()) {
      String obstacle = obstacle(parameter.key());
      if (obstacle != null) {
        throw estimate.error(
            "parameters",
            "names %s, which em cannot learn: %s; use by = likelihood",
            quoted(parameter.key()),
            obstacle);
      }
    }
  }

  private @Nullable String obstacle(String key) {
    if (key.matches("model\\.(transition|drift|offset|noise)")) {
      if (AffineParts.of(problem.model()).isEmpty()) {
        return "the model changes with time";
      }
      return problem.typical().noise().isSingular() ? "model.noise is singular" : null;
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
    if (noise.isSingular() || (!noise.isDiagonal() && hasOwnErrors)) {
      return "the sensor's variance is singular, or not the same for every row";
    }
    return path.get(2).equals("variance") && hasOwnErrors
        ? "the sensor's values have variances of their own"
        : null;
  }
}
