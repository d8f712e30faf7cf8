package org.spindrift.experiment.read;

import com.typesafe.config.ConfigUtil;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.spindrift.experiment.Instrument;
import org.spindrift.experiment.settings.Section;
import org.spindrift.io.Cells;
import org.spindrift.math.Covariance;
import org.spindrift.math.Normal;
import org.spindrift.method.Problem;
import org.spindrift.method.learning.Motion;
import org.spindrift.method.learning.Unknown;
import org.spindrift.method.learning.Unknowns;

/** Which keys of an experiment EM can learn. */
record EmScope(MethodReader.Context context) {
  void require(Section estimate, Unknowns start) {
    Problem problem = context.problem();
    if (!problem.model().isLinear()
        || !problem.sensor().isLinear()
        || !(context.experiment().prior().written() instanceof Normal)) {
      throw estimate.error(
          "by",
          "can be em only with a linear model, linear sensors and a normal prior; use likelihood");
    }
    for (Unknown unknown : start.all()) {
      Optional<String> fault = fault(unknown.key(), problem);
      if (fault.isPresent()) {
        throw estimate.error(
            "parameters",
            "names %s, which em cannot learn: %s; use by = likelihood"
                .formatted(Cells.quoted(unknown.key()), fault.get()));
      }
    }
  }

  private Optional<String> fault(String key, Problem problem) {
    if (key.matches("model\\.(transition|drift|offset|noise)")) {
      if (!Motion.serves(problem.model())) {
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
    Instrument instrument =
        context.experiment().instruments().stream()
            .filter(each -> each.name().equals(path.get(1)))
            .findFirst()
            .orElseThrow();
    Covariance noise =
        problem
            .sensor()
            .noise()
            .select(IntStream.range(instrument.first(), instrument.end()).toArray());
    if (noise.isSingular() || (!noise.isDiagonal() && hasOwnErrors(instrument))) {
      return Optional.of("the sensor's variance is singular, or not the same for every row");
    }
    return path.get(2).equals("variance") && hasOwnErrors(instrument)
        ? Optional.of("the sensor's values have variances of their own")
        : Optional.empty();
  }

  private boolean hasOwnErrors(Instrument instrument) {
    return context.experiment().schedule().series().stream()
        .anyMatch(series -> series.hasVariances(instrument));
  }
}
