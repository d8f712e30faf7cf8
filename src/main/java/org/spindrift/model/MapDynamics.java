package org.spindrift.model;

import java.util.Optional;
import org.spindrift.math.kernel.Rows;

/** The map x′ = f(x, t), where t is the time of x. The field's "rates" are the next state. */
public record MapDynamics(VectorField field) implements Dynamics {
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
    return field.operations() + dimension();
  }

  @Override
  public Stepper stepper(Layout layout) {
    Integrator.Rates next = Integrator.Rates.of(field, layout);
    return new Stepper() {
      private double[][] scratch = {};

      @Override
      public void step(double[][] rows, double time) {
        if (scratch.length == 0) {
          scratch = Rows.copy(rows);
        }
        next.of(rows, time, scratch);
        for (int i = 0; i < rows.length; i++) {
          System.arraycopy(scratch[i], 0, rows[i], 0, rows[i].length);
        }
      }
    };
  }

  @Override
  public AdjointStepper adjoint() {
    return (state, time, gradient) -> field.adjoint(state, time, gradient.clone(), gradient);
  }

  @Override
  public Optional<Dynamics> withParameter(String key, double value) {
    return field.withParameter(key, value).map(MapDynamics::new);
  }
}
