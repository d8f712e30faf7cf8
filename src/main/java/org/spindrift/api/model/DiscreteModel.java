package org.spindrift.api.model;

/** A map x' = f(x, t), of which one step takes model.dt. */
public non-sealed interface DiscreteModel extends UserModel {
  /** Sets {@code next} to f(state, time), where {@code time} is the start of the step. */
  void next(double[] state, double time, double[] next);

  /**
   * The same for many states, with both arrays laid out as {@code [component][member]}. Override it
   * only for speed: the JVM can vectorise a loop over the members.
   */
  default void bulkNext(double[][] states, double time, double[][] next) {
    ModelFunction.oneByOne(this::next, states, time, next);
  }
}
