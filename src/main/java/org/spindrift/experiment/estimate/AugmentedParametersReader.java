package org.spindrift.experiment.estimate;

import static org.spindrift.settings.TextValues.quoted;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.AugmentedParameters;
import org.spindrift.method.Problem;
import org.spindrift.settings.Section;

/** Reads estimate.by = ensemble: the parameters that are appended to each member's state. */
public final class AugmentedParametersReader {
  private static final String PER_KEY = "one for each of its parameters";

  private AugmentedParametersReader() {}

  /** Sensors use the file's value of a parameter, not each member's, so none may be observed. */
  public static AugmentedParameters read(
      Section estimate,
      FreeParameters parameters,
      Problem problem,
      Predicate<FreeParameter> isObserved) {
    List<String> keys = new ArrayList<>();
    for (FreeParameter parameter : parameters.all()) {
      String key = parameter.key().replaceFirst("^model\\.", "");
      estimate.require(
          parameter.key().startsWith("model.")
              && parameter.form() == FreeParameter.Form.NUMBER
              && problem.model().step().isPresent()
              && problem
                  .typical()
                  .dynamics()
                  .withParameter(key, parameter.numbers()[0])
                  .isPresent(),
          "parameters",
          "names %s, but only single numbers in a stepped model's equations can be appended to the"
              + " state; use by = likelihood",
          quoted(parameter.key()));
      estimate.require(
          !isObserved.test(parameter),
          "parameters",
          "names %s, which a sensor's formula reads; make it a state with the rate 0, or use by ="
              + " likelihood",
          quoted(parameter.key()));
      keys.add(key);
    }
    ArrayKeys arrays = new ArrayKeys(estimate);
    Normal prior =
        new Normal(parameters.numbers(), arrays.variance("variance", keys.size(), PER_KEY));
    return new AugmentedParameters(keys, prior, arrays.variance("noise", keys.size(), PER_KEY));
  }
}
