package org.spindrift.math.formula;

/** The base of the kernels generated from formulas. It has no state, so threads share it. */
public abstract class CompiledFormula {
  /** Computes and stores its results for each i from {@code from} up to {@code to}. */
  public abstract void run(KernelArguments arguments, int from, int to);

  protected static int wrap(int index, int size) {
    return index < 0 ? index + size : index >= size ? index - size : index;
  }

  protected static int clamp(int index, int size) {
    return Math.max(0, Math.min(size - 1, index));
  }

  protected static double choose(double condition, double then, double otherwise) {
    return condition != 0 ? then : otherwise;
  }

  protected static double less(double a, double b) {
    return a < b ? 1 : 0;
  }

  protected static double atMost(double a, double b) {
    return a <= b ? 1 : 0;
  }

  protected static double equal(double a, double b) {
    return a == b ? 1 : 0;
  }

  protected static double guardedProduct(double a, double b) {
    return a == 0 || b == 0 ? 0 : a * b;
  }
}
