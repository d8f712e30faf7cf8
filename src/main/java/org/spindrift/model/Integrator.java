package org.spindrift.model;

import java.util.Arrays;
import org.spindrift.math.kernel.Vectors;

/**
 * An explicit Runge-Kutta scheme. Applied to a state and its tangent together, it gives the exact
 * Jacobian of its own discrete step.
 */
public enum Integrator {
  EULER,
  RK4;

  /** A vector field in one layout. */
  @FunctionalInterface
  interface Rates {
    void of(double[][] rows, double time, double[][] rates);

    static Rates of(VectorField field, Dynamics.Layout layout) {
      int last = field.dimension();
      return switch (layout) {
        case MEMBERS -> field::rates;
        case STATE -> (rows, time, rates) -> field.rates(rows[0], time, rates[0]);
        case TANGENT ->
            (rows, time, rates) -> {
              field.rates(rows[last], time, rates[last]);
              field.tangent(rows[last], time, rows, rates);
            };
      };
    }
  }

  Dynamics.AdjointStepper adjoint(VectorField field, double dt) {
    return this == EULER
        ? new RungeKuttaAdjoint(field, dt, new double[] {0}, new double[] {1})
        : new RungeKuttaAdjoint(
            field,
            dt,
            new double[] {0, 0.5, 0.5, 1},
            new double[] {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6});
  }

  Dynamics.Stepper stepper(Rates field, double dt) {
    return this == EULER ? new Euler(field, dt) : new RungeKutta(field, dt);
  }

  private static double[][] sameShape(double[][] rows) {
    double[][] scratch = new double[rows.length][];
    Arrays.setAll(scratch, i -> new double[rows[i].length]);
    return scratch;
  }

  private static final class Euler implements Dynamics.Stepper {
    private final Rates field;
    private final double dt;
    private double[][] rates = {};

    Euler(Rates field, double dt) {
      this.field = field;
      this.dt = dt;
    }

    @Override
    public void step(double[][] rows, double time) {
      if (rates.length == 0) {
        rates = sameShape(rows);
      }
      field.of(rows, time, rates);
      for (int i = 0; i < rows.length; i++) {
        // Not Vectors.addScaled: short rows in its profile would stop the JIT from unrolling it.
        double[] row = rows[i];
        double[] rate = rates[i];
        for (int j = 0; j < row.length; j++) {
          row[j] += dt * rate[j];
        }
      }
    }
  }

  private static final class RungeKutta implements Dynamics.Stepper {
    private final Rates field;
    private final double dt;
    private double[][] rates = {};
    private double[][] stage = {};
    private double[][] sum = {};

    RungeKutta(Rates field, double dt) {
      this.field = field;
      this.dt = dt;
    }

    @Override
    public void step(double[][] rows, double time) {
      if (rates.length == 0) {
        rates = sameShape(rows);
        stage = sameShape(rows);
        sum = sameShape(rows);
      }
      field.of(rows, time, rates);
      combine(sum, rows, dt / 6);
      combine(stage, rows, dt / 2);
      field.of(stage, time + dt / 2, rates);
      combine(sum, sum, dt / 3);
      combine(stage, rows, dt / 2);
      field.of(stage, time + dt / 2, rates);
      combine(sum, sum, dt / 3);
      combine(stage, rows, dt);
      field.of(stage, time + dt, rates);
      combine(rows, sum, dt / 6);
    }

    private void combine(double[][] target, double[][] base, double factor) {
      for (int i = 0; i < target.length; i++) {
        Vectors.combine(target[i], base[i], factor, rates[i]);
      }
    }
  }
}
