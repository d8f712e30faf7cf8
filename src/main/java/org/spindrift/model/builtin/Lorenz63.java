package org.spindrift.model.builtin;

import java.util.Optional;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Labels;
import org.spindrift.model.ModelContext;
import org.spindrift.model.ModelKeys;
import org.spindrift.model.ModelSetup;
import org.spindrift.model.VectorField;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** The convection model of Lorenz (1963). */
public record Lorenz63(double sigma, double rho, double beta) implements VectorField {
  public static final Kind<ModelContext, ModelSetup> KIND =
      new Kind<>(
          "lorenz63",
          "Lorenz's three-component convection model",
          Key.join(
              ModelKeys.ODE,
              Key.of("sigma", "10", "Prandtl number"),
              Key.of("rho", "28", "Rayleigh number"),
              Key.optional("beta", "8/3", "aspect ratio"),
              Key.of("dt", "0.01", "integration step")),
          Lorenz63::read);

  private static ModelSetup read(Section model, ModelContext context) {
    double beta = model.has("beta") ? model.number("beta") : 8.0 / 3;
    Lorenz63 field = new Lorenz63(model.number("sigma"), model.number("rho"), beta);
    return ModelKeys.ode(model, field).withLabels(Labels.of("x", "y", "z"));
  }

  @Override
  public int dimension() {
    return 3;
  }

  @Override
  public void rates(double[][] members, double time, double[][] rates) {
    rates(members[0], members[1], members[2], rates[0], rates[1], rates[2]);
  }

  private void rates(double[] xs, double[] ys, double[] zs, double[] dx, double[] dy, double[] dz) {
    for (int j = 0; j < xs.length; j++) {
      double x = xs[j];
      double y = ys[j];
      double z = zs[j];
      dx[j] = sigma * (y - x);
      dy[j] = x * (rho - z) - y;
      dz[j] = x * y - beta * z;
    }
  }

  @Override
  public void rates(double[] state, double time, double[] rates) {
    rates[0] = sigma * (state[1] - state[0]);
    rates[1] = state[0] * (rho - state[2]) - state[1];
    rates[2] = state[0] * state[1] - beta * state[2];
  }

  @Override
  public void tangent(double[] state, double time, double[][] perturbations, double[][] rates) {
    for (int j = 0; j < perturbations[0].length; j++) {
      double x = perturbations[0][j];
      double y = perturbations[1][j];
      double z = perturbations[2][j];
      rates[0][j] = sigma * (y - x);
      rates[1][j] = (rho - state[2]) * x - y - state[0] * z;
      rates[2][j] = state[1] * x + state[0] * y - beta * z;
    }
  }

  @Override
  public Optional<Dynamics.Stepper> fusedEuler(double dt, Dynamics.Layout layout) {

    Lorenz63Euler euler = Lorenz63Euler.of(dt, sigma, rho, beta);
    Dynamics.FusedStepper stepper =
        layout == Dynamics.Layout.MEMBERS ? euler::advanceMembers : euler::advanceState;
    return Lorenz63Euler.IS_SUPPORTED ? Optional.of(stepper) : Optional.empty();
  }

  @Override
  public void adjoint(double[] state, double time, double[] gradient, double[] result) {
    result[0] = -sigma * gradient[0] + (rho - state[2]) * gradient[1] + state[1] * gradient[2];
    result[1] = sigma * gradient[0] - gradient[1] + state[0] * gradient[2];
    result[2] = -state[0] * gradient[1] - beta * gradient[2];
  }

  @Override
  public Optional<VectorField> withParameter(String key, double value) {
    return switch (key) {
      case "sigma" -> Optional.of(new Lorenz63(value, rho, beta));
      case "rho" -> Optional.of(new Lorenz63(sigma, value, beta));
      case "beta" -> Optional.of(new Lorenz63(sigma, rho, value));
      default -> Optional.empty();
    };
  }
}
