package org.spindrift.math.kernel;

import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;

/**
 * The kernels of {@link BlockProduct} in vectors of four doubles, with the same bits. Each Object
 * is a DoubleVector. C2 inlines the constant handles and keeps the vectors in registers, but only
 * within one method: a helper that it did not inline would allocate them.
 *
 * <p>The class fails to load where {@link VectorModule} finds nothing.
 */
final class VectorBlocks {
  private static final int LANES = 4;
  private static final Object SPECIES;
  private static final MethodHandle LOAD;
  private static final MethodHandle SPREAD;
  private static final MethodHandle FMA;
  private static final MethodHandle MULTIPLY;
  private static final MethodHandle STORE;

  /** Whether the processor's vectors are wide enough. */
  static final boolean IS_NATIVE;

  static {
    try {
      Class<?> doubles = VectorModule.type("DoubleVector");
      Class<?> species = VectorModule.type("VectorSpecies");
      Class<?> vector = VectorModule.type("Vector");
      SPECIES = doubles.getField("SPECIES_256").get(null);
      Object preferred = doubles.getField("SPECIES_PREFERRED").get(null);
      IS_NATIVE = (int) species.getMethod("length").invoke(preferred) >= LANES;
      MethodHandles.Lookup lookup = MethodHandles.lookup();
      LOAD =
          erased(
              lookup.findStatic(
                  doubles, "fromArray", methodType(doubles, species, double[].class, int.class)));
      SPREAD =
          erased(
              lookup.findStatic(doubles, "broadcast", methodType(doubles, species, double.class)));
      FMA = erased(lookup.findVirtual(doubles, "fma", methodType(doubles, vector, vector)));
      MULTIPLY = erased(lookup.findVirtual(doubles, "mul", methodType(doubles, vector)));
      STORE =
          erased(
              lookup.findVirtual(
                  doubles, "intoArray", methodType(void.class, double[].class, int.class)));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("This JVM offers no Vector API", e);
    }
  }

  private VectorBlocks() {}

  private static MethodHandle erased(MethodHandle handle) {
    return handle.asType(handle.type().erase());
  }

  static void gather(
      double[][] target,
      int count,
      double[][] source,
      int[] chosen,
      double[] factors,
      int first,
      int column) {
    try {
      for (int k = 0; k < count; k++) {
        Object factor = SPREAD.invokeExact(SPECIES, factors[first + k]);
        Object from = source[chosen[first + k]];
        Object to = target[k];
        Object p = LOAD.invokeExact(SPECIES, from, column);
        Object q = LOAD.invokeExact(SPECIES, from, column + LANES);
        STORE.invokeExact(MULTIPLY.invokeExact(factor, p), to, column);
        STORE.invokeExact(MULTIPLY.invokeExact(factor, q), to, column + LANES);
      }
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }

  static void fillBlock(BlockProduct product, int row, int column) {
    double[][] left = product.left();
    double[][] right = product.right();
    int depth = product.depth();
    try {
      Object p0 = SPREAD.invokeExact(SPECIES, 0.0);
      Object p1 = p0;
      Object p2 = p0;
      Object p3 = p0;
      Object q0 = p0;
      Object q1 = p0;
      Object q2 = p0;
      Object q3 = p0;
      for (int k = 0; k < depth; k++) {
        double[] a = left[k];
        Object b = right[k];
        Object p = LOAD.invokeExact(SPECIES, b, column);
        Object q = LOAD.invokeExact(SPECIES, b, column + LANES);
        Object a0 = SPREAD.invokeExact(SPECIES, a[row]);
        p0 = FMA.invokeExact(a0, p, p0);
        q0 = FMA.invokeExact(a0, q, q0);
        Object a1 = SPREAD.invokeExact(SPECIES, a[row + 1]);
        p1 = FMA.invokeExact(a1, p, p1);
        q1 = FMA.invokeExact(a1, q, q1);
        Object a2 = SPREAD.invokeExact(SPECIES, a[row + 2]);
        p2 = FMA.invokeExact(a2, p, p2);
        q2 = FMA.invokeExact(a2, q, q2);
        Object a3 = SPREAD.invokeExact(SPECIES, a[row + 3]);
        p3 = FMA.invokeExact(a3, p, p3);
        q3 = FMA.invokeExact(a3, q, q3);
      }
      Object keep = SPREAD.invokeExact(SPECIES, product.keep());
      Object factor = SPREAD.invokeExact(SPECIES, product.factor());
      for (int i = row; i < row + BlockProduct.ROWS; i++) {
        Object base = product.base()[i];
        Object result = product.result()[i];
        Object p = MULTIPLY.invokeExact(keep, LOAD.invokeExact(SPECIES, base, column));
        Object q = MULTIPLY.invokeExact(keep, LOAD.invokeExact(SPECIES, base, column + LANES));
        STORE.invokeExact(FMA.invokeExact(factor, p0, p), result, column);
        STORE.invokeExact(FMA.invokeExact(factor, q0, q), result, column + LANES);
        p0 = p1;
        p1 = p2;
        p2 = p3;
        q0 = q1;
        q1 = q2;
        q2 = q3;
      }
    } catch (Throwable e) {
      throw new IllegalStateException(e);
    }
  }
}
