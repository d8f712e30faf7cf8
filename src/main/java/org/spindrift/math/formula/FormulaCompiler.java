package org.spindrift.math.formula;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.codehaus.janino.SimpleCompiler;

/** Compiles each kernel once in a JVM. Executors get the formulas, and compile their own. */
final class FormulaCompiler {
  /** Past this many, the classes of a long sweep over formulas are let go. */
  private static final int MOST_KEPT = 10_000;

  private static final Map<String, CompiledFormula> COMPILED = new ConcurrentHashMap<>();

  private FormulaCompiler() {}

  static CompiledFormula of(ExpressionGraph graph, List<Assignment> stores, boolean isInPlace) {
    if (COMPILED.size() > MOST_KEPT) {
      COMPILED.clear();
    }
    return COMPILED.computeIfAbsent(
        new JavaGenerator(graph, stores, isInPlace).java(), FormulaCompiler::compile);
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
