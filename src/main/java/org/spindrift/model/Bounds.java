package org.spindrift.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** The least and the greatest value of each component. Without bounds, both arrays are empty. */
public record Bounds(double[] lower, double[] upper) implements Serializable {
  public static final Bounds NONE = new Bounds(new double[0], new double[0]);

  public boolean isEmpty() {
    return lower.length == 0;
  }

  /** Clips members laid out as {@code [component][member]}. */
  public void clip(double[][] members) {
    for (int i = 0; i < lower.length; i++) {
      if (lower[i] == Double.NEGATIVE_INFINITY && upper[i] == Double.POSITIVE_INFINITY) {
        continue;
      }
      double[] row = members[i];
      for (int j = 0; j < row.length; j++) {
        row[j] = Math.max(lower[i], Math.min(upper[i], row[j]));
      }
    }
  }

  public void clip(double[] state) {
    for (int i = 0; i < lower.length; i++) {
      state[i] = Math.max(lower[i], Math.min(upper[i], state[i]));
    }
  }

  /** Clips the rows of a stepper. A clipped component loses its perturbations. */
  void clip(Dynamics.Layout layout, double[][] rows) {
    if (layout == Dynamics.Layout.MEMBERS) {
      clip(rows);
      return;
    }
    double[] state = rows[rows.length - 1];
    if (layout == Dynamics.Layout.TANGENT) {
      forEachClipped(state, i -> Arrays.fill(rows[i], 0));
    }
    clip(state);
  }

  /** A clipped copy; without bounds, the state itself. */
  public double[] clipped(double[] state) {
    double[] copy = isEmpty() ? state : state.clone();
    clip(copy);
    return copy;
  }

  /** Multiplies a gradient by the Jacobian of clipping this state. */
  public void pullBack(double[] state, double[] gradient) {
    forEachClipped(state, i -> gradient[i] = 0);
  }

  /** Visits the components whose clipped value does not follow a small change of the state. */
  void forEachClipped(double[] state, IntConsumer action) {
    for (int i = 0; i < lower.length; i++) {
      if (state[i] < lower[i] || state[i] > upper[i] || lower[i] == upper[i]) {
        action.accept(i);
      }
    }
  }

  /** 1 for a value on the component's lower bound, −1 on its upper, and otherwise 0. */
  public int inwardSign(int component, double value) {
    return isEmpty() ? 0 : value == lower[component] ? 1 : value == upper[component] ? -1 : 0;
  }

  /** Components past the last have no bounds. */
  public Bounds slice(int from, int to) {
    int end = Math.min(to, lower.length);
    return from >= end
        ? NONE
        : new Bounds(Arrays.copyOfRange(lower, from, end), Arrays.copyOfRange(upper, from, end));
  }
}
