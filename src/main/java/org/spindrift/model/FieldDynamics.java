package org.spindrift.model;

import java.util.Arrays;
import java.util.Optional;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/** The steps of a vector field: an integrated differential equation, or a map. */
public record FieldDynamics(VectorField field, Integrator integrator, double dt)
    implements Dynamics {
  @Override
  public int dimension() {
    return field.dimension();
  }

  @Override
  public boolean isLinear() {
    return field.isLinear();
  }

  @Override
  public double operations() {
    return switch (integrator) {
      case EULER -> field.operations() + 2.0 * dimension();
      case RK4 -> 4 * field.operations() + 18.0 * dimension();
      case NONE -> field.operations() + dimension();
    };
  }

  @Override
  public Stepper stepper(Layout layout) {
    FieldStepper stepper = new FieldStepper(field, layout, dt);
    return switch (integrator) {
      case EULER -> field.fusedEuler(dt, layout).orElse(stepper::euler);
      case RK4 -> stepper::rungeKutta;
      case NONE -> stepper::map;
    };
  }

  @Override
  public AdjointStepper adjoint() {
    return switch (integrator) {
      case EULER -> adjoint(new double[] {0}, 1);
      case RK4 -> adjoint(new double[] {0, 0.5, 0.5, 1}, 1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6);
      case NONE -> (x, time, gradient) -> field.adjoint(x, time, gradient.clone(), gradient);
    };
  }

  /**
   * The transpose of a discrete Runge-Kutta step, and not a discretised adjoint equation. Stage s
   * lies at x + dt × nodes[s] × the previous rate, and weights[s] is the weight of its own rate.
   */
  private AdjointStepper adjoint(double[] nodes, double... weights) {
    double[][] stages = Rows.zeros(nodes.length, dimension());
    double[] endGradient = new double[dimension()];
    double[] rate = new double[dimension()];
    double[] stageGradient = new double[dimension()];
    return (state, time, gradient) -> {
      System.arraycopy(state, 0, stages[0], 0, state.length);
      for (int s = 1; s < nodes.length; s++) {
        field.rates(stages[s - 1], time + dt * nodes[s - 1], rate);
        Vectors.combine(stages[s], state, dt * nodes[s], rate);
      }
      System.arraycopy(gradient, 0, endGradient, 0, endGradient.length);
      Arrays.fill(rate, 0);
      for (int s = nodes.length - 1; s >= 0; s--) {
        // Here rate holds the gradient with respect to the rate of stage s.
        Vectors.addScaled(rate, dt * weights[s], endGradient);
        field.adjoint(stages[s], time + dt * nodes[s], rate, stageGradient);
        for (int i = 0; i < rate.length; i++) {
          gradient[i] += stageGradient[i];
          rate[i] = dt * nodes[s] * stageGradient[i];
        }
      }
    };
  }

  @Override
  public Optional<Dynamics> withParameter(String key, double value) {
    return field.withParameter(key, value).map(other -> new FieldDynamics(other, integrator, dt));
  }
}
