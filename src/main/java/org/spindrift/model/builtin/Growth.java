package org.spindrift.model.builtin;

import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.Dynamics;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelSetup;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationOperator;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** The nonlinear growth model: x′ = x/2 + 25x/(1 + x²) + 8 cos(1.2t), with t the time of x. */
public record Growth() implements Dynamics {
  public static final Kind<ModelContext, ModelSetup> KIND =
      new Kind<>(
          "growth",
          "x' = x/2 + 25x/(1+x^2) + 8 cos(1.2t), seen as x^2/20 with variance 0.5; prior N(0, 1)",
          Key.join(ModelKeys.STEPPED_NOISE, ModelKeys.UNIT_STEP),
          Growth::read);

  private static ModelSetup read(Section model, ModelContext context) {
    ObservationOperator square = new ObservationOperator.Square(1.0 / 20);
    return ModelKeys.stepped(model, new Growth())
        .withSensor(1, (matrix, noise) -> new GaussianObservationModel(matrix, square, noise), 0.5)
        .withPrior(new Normal(new double[1], Covariance.isotropic(1, 1)));
  }

  @Override
  public int dimension() {
    return 1;
  }

  @Override
  public double operations() {
    return 15;
  }

  @Override
  public Stepper stepper(Layout layout) {
    return (rows, time) -> {
      if (layout == Layout.TANGENT) {
        Vectors.rescale(rows[0], slope(rows[1][0]), 0);
      }
      grow(rows[rows.length - 1], time);
    };
  }

  @Override
  public AdjointStepper adjoint() {
    return (state, time, gradient) -> gradient[0] *= slope(state[0]);
  }

  private static double slope(double x) {
    double square = x * x;
    return 0.5 + 25 * (1 - square) / ((1 + square) * (1 + square));
  }

  private static void grow(double[] values, double time) {
    double forcing = 8 * Math.cos(1.2 * time);
    for (int j = 0; j < values.length; j++) {
      double x = values[j];
      values[j] = 0.5 * x + 25 * x / (1 + x * x) + forcing;
    }
  }
}
