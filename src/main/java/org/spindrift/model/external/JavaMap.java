package org.spindrift.model.external;

import java.util.Optional;
import org.spindrift.math.kernel.Rows;
import org.spindrift.model.Dynamics;

/** A user's map. */
public record JavaMap(JavaFunction function) implements Dynamics {
  @Override
  public int dimension() {
    return function.dimension();
  }

  @Override
  public boolean isLinear() {
    return false;
  }

  /** A guess: as much as a Runge-Kutta step of a simple equation. */
  @Override
  public double operations() {
    return 30.0 * dimension();
  }

  @Override
  public Stepper stepper(Layout layout) {
    return new Stepper() {
      private double[][] next = {};

      @Override
      public void step(double[][] rows, double time) {
        if (next.length == 0) {
          next = Rows.copy(rows);
        }
        int last = rows.length - 1;
        if (layout == Layout.MEMBERS) {
          function.apply(rows, time, next);
        } else {
          function.apply(rows[last], time, next[last]);
        }
        if (layout == Layout.TANGENT) {
          function.tangent(rows[last], time, rows, next);
        }
        for (int i = 0; i < rows.length; i++) {
          System.arraycopy(next[i], 0, rows[i], 0, rows[i].length);
        }
      }
    };
  }

  @Override
  public Dynamics.Adjoint adjoint() {
    return (state, time, gradient) -> function.adjoint(state, time, gradient.clone(), gradient);
  }

  @Override
  public Optional<Dynamics> with(String key, double value) {
    return function.with(key, value).map(JavaMap::new);
  }
}
