package org.spindrift.math.kernel;

/**
 * An array for each thread, to use again and again. A new one would have to come through the
 * caches.
 */
public final class ThreadBuffer {
  private final ThreadLocal<double[]> own = ThreadLocal.withInitial(() -> new double[0]);

  /** It may be longer, and holds whatever this thread last left in it. */
  public double[] atLeast(int length) {
    double[] array = own.get();
    if (array.length < length) {
      array = new double[length];
      own.set(array);
    }
    return array;
  }
}
