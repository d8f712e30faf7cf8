package org.spindrift.experiment;

import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.spindrift.experiment.estimate.FreeParameter;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.AugmentedParameters;
import org.spindrift.method.Filter;
import org.spindrift.method.Problem;
import org.spindrift.model.Dynamics;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * Reads estimate.by = ensemble: the parameters that are appended to each member's state.
 *
 * @param readExperiment assembles the experiment from changed settings
 */
record AugmentedParametersReader(
    Config config, MethodReader.Context context, Function<Section, Experiment> readExperiment) {
  private static final String PER_KEY = "one for each of its parameters";

  AugmentedParameters read(Filter<?> filter, Section estimate) {
    if (!filter.canAugment()) {
      throw estimate.error(
          "by",
          "can be ensemble only for particle and the ensemble Kalman filters without localization,"
              + " since a parameter has no place to be near; use one of those, or by = likelihood");
    }
    FreeParameters parameters = FreeParameterReader.read(estimate, config);
    Dynamics dynamics = context.problem().typical().dynamics();
    List<String> keys = new ArrayList<>();
    for (FreeParameter parameter : parameters.all()) {
      String key = parameter.key().replaceFirst("^model\\.", "");
      if (!parameter.key().startsWith("model.")
          || parameter.form() != FreeParameter.Form.NUMBER
          || context.problem().model().step().isEmpty()
          || dynamics.withParameter(key, parameter.numbers()[0]).isEmpty()) {
        throw estimate.error(
            "parameters",
            "names %s, but only single numbers in a stepped model's equations can be appended to the state; use by = likelihood"
                .formatted(TextValues.quoted(parameter.key())));
      }
      requireUnobserved(estimate, parameter);
      keys.add(key);
    }
    ArrayKeys arrays = new ArrayKeys(estimate);
    return new AugmentedParameters(
        keys,
        new Normal(parameters.numbers(), arrays.variance("variance", keys.size(), PER_KEY)),
        arrays.variance("noise", keys.size(), PER_KEY));
  }

  /**
   * Sensors use the file's value of a parameter, not each member's, so they must not depend on it.
   * The test changes the value, and compares the predictions at an arbitrary state.
   */
  private void requireUnobserved(Section estimate, FreeParameter parameter) {
    FreeParameter other = parameter.with(new double[][] {{1.25 * parameter.numbers()[0] + 0.125}});
    Config changedConfig =
        FreeParameterReader.withValues(config, new FreeParameters(List.of(other)));
    Experiment changed = readExperiment.apply(Section.root(changedConfig));
    double[] state = Vectors.affine(changed.prior().beforeSpinUp().mean(), 1, 0.375);
    if (!Arrays.equals(predict(changed.problem(), state), predict(context.problem(), state))) {
      throw estimate.error(
          "parameters",
          "names %s, which a sensor's formula reads; make it a state with the rate 0, or use by = likelihood"
              .formatted(TextValues.quoted(parameter.key())));
    }
  }

  private static double[] predict(Problem problem, double[] state) {
    return problem
        .observationModel()
        .momentsOver(Rows.filled(state, 1), Vectors.ones(1), 1)
        .signal()
        .mean();
  }
}
