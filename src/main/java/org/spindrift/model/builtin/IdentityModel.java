package org.spindrift.model.builtin;

import java.util.List;
import java.util.stream.Stream;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.model.Model;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.Transition;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** A state that stays as it is over any gap, for an analysis without a forecast. */
public record IdentityModel(int dimension) implements Model {
  public static final Kind<ModelContext, ModelSetup> KIND =
      new Kind<>(
          "none",
          "analysis only: the state does not move",
          List.of(
              Key.optional("dimension", "from the geometry or the prior", "number of components"),
              ModelKeys.GEOMETRY),
          IdentityModel::read);

  private static ModelSetup read(Section model, ModelContext context) {
    ArrayKeys geometry = new ArrayKeys(model.child("geometry"));
    int points =
        Stream.of("x", "y", "latitude", "longitude").mapToInt(geometry::length).max().orElse(0);
    boolean isListed = points > 0 && !model.has("dimension");
    return ModelSetup.of(
        new IdentityModel(isListed ? points : ModelKeys.dimension(model, context).orElse(1)));
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public Transition transition(double start, double gap) {
    return Transition.identity(Covariance.isotropic(dimension, 0));
  }
}
