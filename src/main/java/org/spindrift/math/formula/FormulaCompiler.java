package org.spindrift.math.formula;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.codehaus.janino.SimpleCompiler;

/** Compiles each kernel once in a JVM. Executors get the formulas, and compile their own. */
final class FormulaCompiler {
  /** The cache is emptied at this size, so that a long sweep over formulas can unload classes. */
  private static final int MAX_CACHED = 10_000;

  private static final Map<String, CompiledFormula> COMPILED = new ConcurrentHashMap<>();

  private FormulaCompiler() {}

  static CompiledFormula of(
      ExpressionGraph graph, List<Assignment> assignments, boolean isInPlace) {
    if (COMPILED.size() > MAX_CACHED) {
      COMPILED.clear();
    }
    return COMPILED.computeIfAbsent(
        new JavaGenerator(graph, assignments, isInPlace).java(), FormulaCompiler::compile);
  }

  private static CompiledFormula compile(String java) {
    SimpleCompiler compiler = new SimpleCompiler();
    compiler.setParentClassLoader(CompiledFormula.class.getClassLoader());
    try {
      compiler.cook(java);
      return compiler
          .getClassLoader()
          .loadClass(JavaGenerator.CLASS)
          .asSubclass(CompiledFormula.class)
          .getConstructor()
          .newInstance();
    } catch (Exception e) {
      throw new IllegalStateException("a formula's kernel did not compile", e);
    }
  }
}
