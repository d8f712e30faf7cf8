package org.spindrift.method;

import java.util.List;
import org.spindrift.model.Bounds;
import org.spindrift.model.Transition;

/** A filter that also gives the backward kernel p(xₖ | xₖ₊₁, y₁…yₖ), which a smoother needs. */
public interface BackwardKernelFilter<B> extends Filter<B> {

  /** As plain numbers, the kernel of the transition that led from one belief to the other. */
  double[] kernel(B before, Transition transition, B after);

  /** How many numbers a kernel has. */
  double kernelSize(int dimension);

  /**
   * The beliefs about earlier states, from {@code youngest} transitions before the last belief to
   * the oldest. The kernels come newest first.
   */
  List<B> smooth(B last, List<double[]> kernels, int youngest, Bounds bounds);
}
