package org.spindrift.math.formula;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.codehaus.janino.SimpleCompiler;

/** Compiles each kernel once in a JVM. Executors get the formulas, and compile their own. */
final class Kernels {
  /** Past this many, the classes of a long sweep over formulas are let go. */
  private static final int MOST_KEPT = 10_000;

  private static final Map<String, Kernel> COMPILED = new ConcurrentHashMap<>();

  private Kernels() {}

  static Kernel of(Graph graph, List<Store> stores, boolean isInPlace) {
    if (COMPILED.size() > MOST_KEPT) {
      COMPILED.clear();
    }
    return COMPILED.computeIfAbsent(new Listing(graph, stores, isInPlace).java(), Kernels::compile);
  }

  private static Kernel compile(String java) {
    SimpleCompiler compiler = new SimpleCompiler();
    compiler.setParentClassLoader(Kernel.class.getClassLoader());
    try {
      compiler.cook(java);
      return compiler
          .getClassLoader()
          .loadClass(Listing.CLASS)
          .asSubclass(Kernel.class)
          .getConstructor()
          .newInstance();
    } catch (Exception e) {
      throw new IllegalStateException("a formula's kernel did not compile", e);
    }
  }
}
