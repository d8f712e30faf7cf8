package org.spindrift.math.kernel;

/** A reusable scratch array for each thread. Unlike a new array, it is already in the cache. */
public final class ThreadBuffer {
  private final ThreadLocal<double[]> arrays = ThreadLocal.withInitial(() -> new double[0]);

  /** The array may be longer, and holds whatever this thread last wrote to it. */
  public double[] atLeast(int length) {
    double[] array = arrays.get();
    if (array.length < length) {
      array = new double[length];
      arrays.set(array);
    }
    return array;
  }
}
