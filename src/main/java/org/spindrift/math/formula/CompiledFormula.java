package org.spindrift.math.formula;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.codehaus.janino.SimpleCompiler;

/** The base of the kernels generated from formulas. It has no state, so threads share it. */
public abstract class CompiledFormula {
  /** The cache is emptied at this size, so that a long sweep over formulas can unload classes. */
  private static final int MAX_CACHED = 10_000;

  private static final Map<String, CompiledFormula> COMPILED = new ConcurrentHashMap<>();

  /** Compiles each kernel once in a JVM. Executors get the formulas, and compile their own. */
  static CompiledFormula of(
      ExpressionGraph graph, List<Assignment> assignments, boolean isInPlace) {
    if (COMPILED.size() > MAX_CACHED) {
      COMPILED.clear();
    }
    return COMPILED.computeIfAbsent(
        new JavaGenerator(graph, assignments, isInPlace).java(), CompiledFormula::compile);
  }

  private static CompiledFormula compile(String java) {
    SimpleCompiler compiler = new SimpleCompiler();
    compiler.setParentClassLoader(CompiledFormula.class.getClassLoader());
    try {
      compiler.cook(java);
      Class<?> kernel = compiler.getClassLoader().loadClass(JavaGenerator.CLASS);
      return (CompiledFormula) kernel.getConstructor().newInstance();
    } catch (Exception e) {
      throw new IllegalStateException("a formula's kernel did not compile", e);
    }
  }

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
