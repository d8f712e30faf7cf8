package org.spindrift.api.model;

/** A differential equation dx/dt = f(x, t), which Spindrift integrates in steps of model.dt. */
public non-sealed interface ContinuousModel extends UserModel {
  /** Sets {@code rates} to f(state, time). */
  void rates(double[] state, double time, double[] rates);

  /**
   * The same for many states, with both arrays laid out as {@code [component][member]}. Override it
   * only for speed: the JVM can vectorise a loop over the members.
   */
  default void bulkRates(double[][] states, double time, double[][] rates) {
    ModelFunction.oneByOne(this::rates, states, time, rates);
  }
}
