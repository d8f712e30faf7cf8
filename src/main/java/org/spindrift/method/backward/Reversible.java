package org.spindrift.method.backward;

import org.spindrift.math.Moments;
import org.spindrift.method.Filter;
import org.spindrift.model.Transition;

/** A filter that can also say what a later state tells of an earlier one. */
public interface Reversible<B> extends Filter<B> {
  /** The law of the state before a transition given the state after it, as plain numbers. */
  double[] kernel(B before, Transition transition);

  /** How many numbers a kernel has. */
  double kernelSize(int dimension);

  /** Carries a belief about the state after a transition back through its kernel. */
  B back(double[] kernel, B after);

  Moments moments(B belief);
}
