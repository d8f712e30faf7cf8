package org.spindrift.model.builtin;

import java.util.Optional;
import org.spindrift.model.Affine;
import org.spindrift.model.LabelledModel;
import org.spindrift.model.Model;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.SteppedModel;

/** The map, or drift, and the noise of a linear model that does not change with time. */
public record AffineParts(Affine map, ModelNoise noise) {
  /** Empty for any other model. */
  public static Optional<AffineParts> of(Model labelled) {
    Model model = LabelledModel.strip(labelled);
    if (model instanceof LinearSde sde) {
      return Optional.of(new AffineParts(sde.drift(), sde.noise()));
    }
    return model instanceof SteppedModel stepped && stepped.dynamics() instanceof Affine map
        ? Optional.of(new AffineParts(map, stepped.noise()))
        : Optional.empty();
  }
}
