package org.spindrift.experiment.read;

import com.typesafe.config.Config;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.FreeParameter;
import org.spindrift.experiment.FreeParameters;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.AugmentedParameters;
import org.spindrift.model.Dynamics;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * Reads the keys that ride in an ensemble's state.
 *
 * @param experiments reads the problem of a changed file
 */
record AugmentedParametersReader(
    Config config, MethodReader.Context context, Function<Section, Experiment> experiments) {
  private static final String PER_KEY = "one for each of its parameters";

  private static final String MODEL = "model.";

  AugmentedParameters read(Section method, Section estimate) {
    if (!Set.of("enkf", "etkf", "particle").contains(method.text("type"))
        || method.has("localization")) {
      throw estimate.error(
          "by",
          "can be ensemble only for enkf, etkf and particle without localization, since a parameter"
              + " has no place to be near; use one of those, or by = likelihood");
    }
    FreeParameters unknowns = UnknownReader.read(estimate, config);
    Dynamics dynamics = context.problem().typical().dynamics();
    List<String> keys = new ArrayList<>();
    for (FreeParameter unknown : unknowns.all()) {
      String key = unknown.key().replaceFirst("^model\\.", "");
      if (!unknown.key().startsWith(MODEL)
          || unknown.form() != FreeParameter.Form.NUMBER
          || context.problem().model().step().isEmpty()
          || dynamics.with(key, unknown.numbers()[0]).isEmpty()) {
        throw estimate.error(
            "parameters",
            "names %s, but only single numbers in a stepped model's equations can ride in the state; use by = likelihood"
                .formatted(TextValues.quoted(unknown.key())));
      }
      requireUnseen(estimate, unknown);
      keys.add(key);
    }
    ArrayKeys arrays = new ArrayKeys(estimate);
    return new AugmentedParameters(
        keys,
        new Normal(unknowns.numbers(), arrays.variance("variance", keys.size(), PER_KEY)),
        arrays.variance("noise", keys.size(), PER_KEY));
  }

  /** The sensors keep the written value of a key, whatever the members make of it. */
  private void requireUnseen(Section estimate, FreeParameter unknown) {
    double other = 1.25 * unknown.numbers()[0] + 0.125;
    Experiment moved =
        experiments.apply(
            Section.root(
                UnknownReader.written(
                    config, new FreeParameters(List.of(unknown.with(new double[][] {{other}}))))));
    double[] probe = Vectors.affine(moved.prior().written().mean(), 1, 0.375);
    double[][] state = Rows.filled(probe, 1);
    if (!Arrays.equals(
        moved.problem().observationModel().momentsOver(state, Vectors.ones(1), 1).signal().mean(),
        context
            .problem()
            .observationModel()
            .momentsOver(state, Vectors.ones(1), 1)
            .signal()
            .mean())) {
      throw estimate.error(
          "parameters",
          "names %s, which a sensor's formula reads; make it a state with the rate 0, or use by = likelihood"
              .formatted(TextValues.quoted(unknown.key())));
    }
  }
}
