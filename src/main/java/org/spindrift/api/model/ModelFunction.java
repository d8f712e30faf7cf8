package org.spindrift.api.model;

/** A model's f for one state, whether it gives rates or the next state. */
@FunctionalInterface
interface ModelFunction {
  void apply(double[] state, double time, double[] result);

  static ModelFunction of(UserModel model) {
    return model instanceof ContinuousModel flow ? flow::rates : ((DiscreteModel) model)::next;
  }

  static void oneByOne(ModelFunction f, double[][] states, double time, double[][] results) {
    double[] state = new double[states.length];
    double[] result = new double[states.length];
    for (int member = 0; member < states[0].length; member++) {
      for (int i = 0; i < state.length; i++) {
        state[i] = states[i][member];
        result[i] = 0;
      }
      f.apply(state, time, result);
      for (int i = 0; i < state.length; i++) {
        results[i][member] = result[i];
      }
    }
  }

  /** Works on a copy, so that a model that changes its argument affects no other check. */
  default double[] at(double[] state, double time) {
    double[] result = new double[state.length];
    apply(state.clone(), time, result);
    return result;
  }
}
