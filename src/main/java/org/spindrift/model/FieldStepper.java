package org.spindrift.model;

import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

/**
 * Steps of a vector field in one layout, with their scratch space. Applied to a state and its
 * tangent together, each scheme gives the exact Jacobian of its own discrete step.
 */
final class FieldStepper {
  private final Dynamics.Layout layout;
  private final Bounds bounds;
  private VectorField field;
  private double dt;
  private double[][] rates = {};
  private double[][] stage = {};
  private double[][] sum = {};

  FieldStepper(VectorField field, Dynamics.Layout layout, double dt, Bounds bounds) {
    this.bounds = bounds;
    this.field = field;
    this.layout = layout;
    this.dt = dt;
  }

  /** The next steps are of this substep's field and length. */
  void use(VectorField.Substep substep) {
    field = substep.field();
    dt = substep.dt();
  }

  /** Takes the field's values as the next state. */
  void map(double[][] rows, double time) {
    evaluate(rows, time);
    for (int i = 0; i < rows.length; i++) {
      System.arraycopy(rates[i], 0, rows[i], 0, rows[i].length);
    }
  }

  void euler(double[][] rows, double time) {
    evaluate(rows, time);
    for (int i = 0; i < rows.length; i++) {
      // Not Vectors.addScaled: short rows in its profile would stop the JIT from unrolling it.
      double[] row = rows[i];
      double[] rate = rates[i];
      for (int j = 0; j < row.length; j++) {
        row[j] += dt * rate[j];
      }
    }
  }

  void rungeKutta(double[][] rows, double time) {
    if (sum.length == 0) {
      stage = sameShape(rows);
      sum = sameShape(rows);
    }
    evaluate(rows, time);
    combine(sum, rows, dt / 6);
    combine(stage, rows, dt / 2);
    evaluateStage(time + dt / 2);
    combine(sum, sum, dt / 3);
    combine(stage, rows, dt / 2);
    evaluateStage(time + dt / 2);
    combine(sum, sum, dt / 3);
    combine(stage, rows, dt);
    evaluateStage(time + dt);
    combine(rows, sum, dt / 6);
  }

  private void evaluateStage(double time) {
    bounds.clip(layout, stage);
    evaluate(stage, time);
  }

  private void evaluate(double[][] rows, double time) {
    if (rates.length == 0) {
      rates = sameShape(rows);
    }
    if (layout == Dynamics.Layout.MEMBERS) {
      field.rates(rows, time, rates);
      return;
    }
    int last = rows.length - 1;
    field.rates(rows[last], time, rates[last]);
    if (layout == Dynamics.Layout.TANGENT) {
      field.tangent(rows[last], time, rows, rates);
    }
  }

  private void combine(double[][] target, double[][] base, double factor) {
    for (int i = 0; i < target.length; i++) {
      Vectors.combine(target[i], base[i], factor, rates[i]);
    }
  }

  private static double[][] sameShape(double[][] rows) {
    return Rows.each(rows, row -> new double[row.length]);
  }
}
