package org.spindrift.model.builtin;

import java.util.Optional;
import org.spindrift.geometry.Geometry;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.VectorField;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** The ring of Lorenz (1996): dxᵢ/dt = (xᵢ₊₁ − xᵢ₋₂) xᵢ₋₁ − xᵢ + F. */
public record Lorenz96(int dimension, double forcing) implements VectorField {
  public static final Kind<ModelContext, ModelSetup> KIND =
      new Kind<>(
          "lorenz96",
          "Lorenz's ring of coupled components",
          Key.join(
              ModelKeys.ODE,
              Key.of("dimension", "40", "number of components, at least 4"),
              Key.of("forcing", "8", "F"),
              Key.of("dt", "0.05", "integration step")),
          Lorenz96::read);

  private static ModelSetup read(Section model, ModelContext context) {
    int dimension = model.whole("dimension", 4, ModelKeys.MAX_COMPONENTS);
    return ModelKeys.ode(model, new Lorenz96(dimension, model.number("forcing")))
        .withGeometry(() -> Geometry.ring(dimension));
  }

  private int wrap(int index) {
    return index < 0 ? index + dimension : index >= dimension ? index - dimension : index;
  }

  private double rate(double twoBehind, double behind, double here, double ahead) {
    return (ahead - twoBehind) * behind - here + forcing;
  }

  @Override
  public void rates(double[][] members, double time, double[][] rates) {
    for (int i = 0; i < dimension; i++) {
      rates(members[wrap(i - 2)], members[wrap(i - 1)], members[i], members[wrap(i + 1)], rates[i]);
    }
  }

  private void rates(
      double[] twoBehind, double[] behind, double[] here, double[] ahead, double[] rates) {
    for (int j = 0; j < rates.length; j++) {
      rates[j] = rate(twoBehind[j], behind[j], here[j], ahead[j]);
    }
  }

  @Override
  public void rates(double[] x, double time, double[] rates) {
    int last = dimension - 1;
    rates[0] = rate(x[last - 1], x[last], x[0], x[1]);
    rates[1] = rate(x[last], x[0], x[1], x[2]);
    for (int i = 2; i < last; i++) {
      rates[i] = rate(x[i - 2], x[i - 1], x[i], x[i + 1]);
    }
    rates[last] = rate(x[last - 2], x[last - 1], x[last], x[0]);
  }

  @Override
  public void tangent(double[] x, double time, double[][] perturbations, double[][] rates) {
    for (int i = 0; i < dimension; i++) {
      double[] twoBehind = perturbations[wrap(i - 2)];
      double[] behind = perturbations[wrap(i - 1)];
      double[] here = perturbations[i];
      double[] ahead = perturbations[wrap(i + 1)];
      double advecting = x[wrap(i - 1)];
      double gradient = x[wrap(i + 1)] - x[wrap(i - 2)];
      double[] rate = rates[i];
      for (int j = 0; j < rate.length; j++) {
        rate[j] = (ahead[j] - twoBehind[j]) * advecting + gradient * behind[j] - here[j];
      }
    }
  }

  @Override
  public void adjoint(double[] x, double time, double[] gradient, double[] result) {
    for (int i = 0; i < dimension; i++) {
      int behind = wrap(i - 1);
      int ahead = wrap(i + 1);
      int twoAhead = wrap(i + 2);
      int twoBehind = wrap(i - 2);
      double gain = gradient[behind] * x[twoBehind] + gradient[ahead] * (x[twoAhead] - x[behind]);
      result[i] = gain - gradient[twoAhead] * x[ahead] - gradient[i];
    }
  }

  @Override
  public Optional<VectorField> withParameter(String key, double value) {
    return key.equals("forcing") ? Optional.of(new Lorenz96(dimension, value)) : Optional.empty();
  }
}
