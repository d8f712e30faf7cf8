package org.spindrift.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.VectorField.Substep;

/**
 * The steps of a vector field: an integrated differential equation, or a map. Its stages and
 * substeps are clipped to the bounds.
 */
public record FieldDynamics(VectorField field, Integrator integrator, double dt, Bounds bounds)
    implements Dynamics {
  public FieldDynamics(VectorField field, Integrator integrator, double dt) {
    this(field, integrator, dt, Bounds.NONE);
  }

  @Override
  public Dynamics evaluatedWithin(Bounds limits) {
    return new FieldDynamics(field.evaluatedWithin(limits), integrator, dt, limits);
  }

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
    FieldStepper stepper = new FieldStepper(field, layout, dt, bounds);
    Stepper scheme =
        switch (integrator) {
          case EULER -> field.fusedEuler(dt, layout).orElse(stepper::euler);
          case RK4 -> stepper::rungeKutta;
          case NONE -> stepper::map;
        };
    if (!field.hasJumps()) {
      return scheme;
    }
    return (rows, time) -> {
      for (Substep substep : field.substeps(time, dt, integrator)) {
        if (substep.start() > time) {
          bounds.clip(layout, rows);
        }
        stepper.use(substep);
        scheme.step(rows, substep.start());
      }
    };
  }

  @Override
  public AdjointStepper adjoint() {
    return field.hasJumps() ? this::pullBackSubsteps : adjointWithoutJumps();
  }

  private void pullBackSubsteps(double[] state, double time, double[] gradient) {
    List<Substep> substeps = field.substeps(time, dt, integrator);
    double[][] starts = new double[substeps.size()][];
    starts[0] = state;
    for (int k = 1; k < starts.length; k++) {
      Substep before = substeps.get(k - 1);
      starts[k] = bounds.clipped(starts[k - 1]).clone();
      over(before).stepper(Layout.STATE).step(new double[][] {starts[k]}, before.start());
    }
    for (int k = starts.length - 1; k >= 0; k--) {
      Substep substep = substeps.get(k);
      over(substep).adjoint().pullBack(bounds.clipped(starts[k]), substep.start(), gradient);
      bounds.pullBack(starts[k], gradient);
    }
  }

  private FieldDynamics over(Substep substep) {
    return new FieldDynamics(substep.field(), integrator, substep.dt(), bounds);
  }

  private AdjointStepper adjointWithoutJumps() {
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
        field.rates(bounds.clipped(stages[s - 1]), time + dt * nodes[s - 1], rate);
        Vectors.combine(stages[s], state, dt * nodes[s], rate);
      }
      System.arraycopy(gradient, 0, endGradient, 0, endGradient.length);
      Arrays.fill(rate, 0);
      for (int s = nodes.length - 1; s >= 0; s--) {
        // Here rate holds the gradient with respect to the rate of stage s.
        Vectors.addScaled(rate, dt * weights[s], endGradient);
        field.adjoint(bounds.clipped(stages[s]), time + dt * nodes[s], rate, stageGradient);
        bounds.pullBack(stages[s], stageGradient);
        for (int i = 0; i < rate.length; i++) {
          gradient[i] += stageGradient[i];
          rate[i] = dt * nodes[s] * stageGradient[i];
        }
      }
    };
  }

  @Override
  public Optional<Dynamics> withParameter(String key, double value) {
    return field
        .withParameter(key, value)
        .map(other -> new FieldDynamics(other, integrator, dt, bounds));
  }
}
