package org.spindrift.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.spindrift.geometry.GridLayout;

/** The least and the greatest value of each component. */
public final class Bounds implements Serializable {
  public static final Bounds NONE = new Bounds(new double[0], new double[0]);

  /** For each component, or with a grid for each of its fields. Empty without bounds. */
  private final double[] least;

  private final double[] most;
  private final @Nullable GridLayout grid;

  /** A grid's bounds by component, made only where a whole state is clipped. */
  private transient volatile @Nullable Bounds whole;

  public Bounds(double[] lower, double[] upper) {
    this(lower, upper, null);
  }

  /** With a grid, the arrays have an entry for each field. */
  Bounds(double[] lower, double[] upper, @Nullable GridLayout grid) {
    this.least = lower;
    this.most = upper;
    this.grid = grid;
  }

  public double[] lower() {
    return byComponent().least;
  }

  public double[] upper() {
    return byComponent().most;
  }

  private Bounds byComponent() {
    if (grid == null) {
      return this;
    }
    Bounds known = whole;
    if (known == null) {
      known = slice(0, grid.size());
      whole = known;
    }
    return known;
  }

  public boolean isEmpty() {
    return least.length == 0;
  }

  /** Clips members laid out as {@code [component][member]}. */
  public void clip(double[][] members) {
    double[] lower = lower();
    double[] upper = upper();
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
    double[] lower = lower();
    double[] upper = upper();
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
    double[] lower = lower();
    double[] upper = upper();
    for (int i = 0; i < lower.length; i++) {
      if (state[i] < lower[i] || state[i] > upper[i] || lower[i] == upper[i]) {
        action.accept(i);
      }
    }
  }

  /** 1 for a value on the component's lower bound, −1 on its upper, and otherwise 0. */
  public int inwardSign(int component, double value) {
    return isEmpty() ? 0 : value == lower()[component] ? 1 : value == upper()[component] ? -1 : 0;
  }

  /** Components past the last have no bounds. */
  public Bounds slice(int from, int to) {
    int end = Math.min(to, grid == null ? least.length : grid.size());
    if (from >= end) {
      return NONE;
    }
    if (grid == null) {
      return new Bounds(Arrays.copyOfRange(least, from, end), Arrays.copyOfRange(most, from, end));
    }
    Bounds part = new Bounds(new double[end - from], new double[end - from]);
    grid.forEach(
        from,
        end,
        (component, cell, field, level) -> {
          part.least[component - from] = least[field];
          part.most[component - from] = most[field];
        });
    return part;
  }
}
