package org.spindrift.method;

import org.spindrift.model.Bounds;
import org.spindrift.model.Transition;

/** A filter that also gives the backward kernel p(xₖ | xₖ₊₁, y₁…yₖ), which a smoother needs. */
public interface BackwardKernelFilter<B> extends Filter<B> {

  /** The law of the state before a transition given the state after it, as plain numbers. */
  double[] kernel(B before, Transition transition);

  /** How many numbers a kernel has. */
  double kernelSize(int dimension);

  /** The belief about the state before a transition, from its kernel and the belief after it. */
  B smooth(double[] kernel, B after);

  /** Moves a belief's mean within the bounds, in place. */
  default void clip(B belief, Bounds bounds) {}
}
