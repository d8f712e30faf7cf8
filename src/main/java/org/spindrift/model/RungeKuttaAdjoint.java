package org.spindrift.model;

import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/**
 * The adjoint of a Runge-Kutta step in which each stage depends only on the one before. It is the
 * transpose of the discrete step, and not a discretised adjoint equation.
 */
final class RungeKuttaAdjoint implements Dynamics.AdjointStepper {
  private final VectorField field;
  private final double dt;
  private final double[] nodes;
  private final double[] weights;
  private final double[][] stages;
  private final double[] endGradient;
  private final double[] rate;
  private final double[] stageGradient;

  RungeKuttaAdjoint(VectorField field, Integrator integrator, double dt) {
    this.field = field;
    this.dt = dt;
    // Stage s lies at x + dt × nodes[s] × the previous rate; weights[s] is the weight of its rate.
    boolean isEuler = integrator == Integrator.EULER;
    nodes = isEuler ? new double[] {0} : new double[] {0, 0.5, 0.5, 1};
    weights = isEuler ? new double[] {1} : new double[] {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};
    stages = Rows.zeros(nodes.length, field.dimension());
    endGradient = new double[field.dimension()];
    rate = new double[field.dimension()];
    stageGradient = new double[field.dimension()];
  }

  @Override
  public void pullBack(double[] state, double time, double[] gradient) {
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
  }
}
