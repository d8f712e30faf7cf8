package org.spindrift.method;

import org.spindrift.math.statistics.Moments;
import org.spindrift.model.Transition;

/** A filter that can also say what a later state tells of an earlier one. */
public interface BackwardKernelFilter<B> extends Filter<B> {
  /** The law of the state before a transition given the state after it, as plain numbers. */
  double[] kernel(B before, Transition transition);

  /** How many numbers a kernel has. */
  double kernelSize(int dimension);

  /** Carries a belief about the state after a transition back through its kernel. */
  B back(double[] kernel, B after);

  Moments moments(B belief);
}
