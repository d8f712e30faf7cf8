package org.spindrift.model;

import java.io.Serializable;
import java.util.Optional;
import java.util.function.Consumer;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.random.RandomStream;

/** One step of a deterministic map, in each of the layouts that methods need. */
public interface Dynamics extends Serializable {

  /** The meaning of the rows that a stepper advances. */
  enum Layout {
    /** Row i holds component i of every member. */
    MEMBERS,
    /** The one row is a whole state. */
    STATE,
    /**
     * The last row is a state, and the rows before it hold perturbations of it, laid out as
     * members. They are multiplied by the exact Jacobian of the step.
     */
    TANGENT;

    /** Applies a change in place to the one state, or to each member in turn. Not for TANGENT. */
    public void forEachState(double[][] rows, Consumer<double[]> change) {
      if (this == STATE) {
        change.accept(rows[0]);
        return;
      }
      for (int member = 0; member < rows[0].length; member++) {
        double[] state = Rows.column(rows, member);
        change.accept(state);
        for (int i = 0; i < state.length; i++) {
          rows[i][member] = state[i];
        }
      }
    }
  }

  /** Takes one step in place. It may own scratch space, so it serves one thread and one shape. */
  @FunctionalInterface
  interface Stepper {
    void step(double[][] rows, double time);

    /** Takes the steps numbered {@code first} on, where step 0 begins at {@code start}. */
    default void integrate(double[][] rows, double start, double dt, int first, int steps) {
      for (int step = first; step < first + steps; step++) {
        step(rows, start + step * dt);
      }
    }

    /** Whether, in the STATE layout, it gains from being given several rows, each a whole state. */
    default boolean takesManyStates() {
      return false;
    }

    /** The stepper for rows whose first member has this number in the ensemble. */
    default Stepper fromMember(int first) {
      return this;
    }
  }

  /** A stepper that takes many steps at once. */
  @FunctionalInterface
  interface FusedStepper extends Stepper {
    /** The first of the steps begins at {@code time}. */
    void advance(double[][] rows, double time, int steps);

    @Override
    default void step(double[][] rows, double time) {
      advance(rows, time, 1);
    }

    @Override
    default void integrate(double[][] rows, double start, double dt, int first, int steps) {
      advance(rows, start + first * dt, steps);
    }
  }

  /** The transpose of a step's Jacobian. It may own scratch space, so it serves one thread. */
  @FunctionalInterface
  interface AdjointStepper {
    /** Turns a gradient at the step's end into one at its start, {@code state}. */
    void pullBack(double[] state, double time, double[] gradient);
  }

  int dimension();

  /** Whether the map is a matrix product plus a constant. */
  default boolean isLinear() {
    return false;
  }

  /** Roughly the floating-point operations in one step of one state. */
  double operations();

  Stepper stepper(Layout layout);

  /** Whether each member is a costly call of its own, and so worth a task of its own. */
  default boolean runsEachMemberApart() {
    return false;
  }

  /** Whether the map has the tangent layout and an adjoint. */
  default boolean hasDerivatives() {
    return !isRandom();
  }

  /** Only if the map {@link #hasDerivatives}. */
  default AdjointStepper adjoint() {
    throw new UnsupportedOperationException("this model has no derivatives");
  }

  /** The same map, which keeps its inner states, such as stages and differences, within bounds. */
  default Dynamics evaluatedWithin(Bounds bounds) {
    return this;
  }

  /** The map without the bounds or the noise that were put around it. */
  default Dynamics unwrapped() {
    return this;
  }

  /** Whether the model draws random numbers of its own, besides the added normal noise. */
  default boolean isRandom() {
    return false;
  }

  /** The model's own random change, which comes before each step. */
  default void addNoise(Layout layout, double[][] rows, double time, RandomStream random) {}

  /**
   * The same map with another value of one parameter, if it has that one and can change it cheaply.
   *
   * @param key its path within the model's section, as "forcing" or "parameters.sigma"
   */
  default Optional<Dynamics> withParameter(String key, double value) {
    return Optional.empty();
  }
}
