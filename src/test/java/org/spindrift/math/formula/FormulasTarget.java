package org.spindrift.math.formula;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.spindrift.fuzz.Outcome;
import org.spindrift.fuzz.Seeds;
import org.spindrift.math.formula.Equations.Task;

/**
 * An input is a formula in the names of {@link SampleFormulas}, a line each for the definitions a
 * and b, and a last line that makes the indices wrap unless it is empty.
 */
public final class FormulasTarget {
  /** Compiling is so much slower than parsing that the fuzzer does it for one input in so many. */
  private static final int COMPILED_SHARE = 32;

  private static final int DIMENSION = 2 * SampleFormulas.POINTS;

  private FormulasTarget() {}

  public static void fuzzerInitialize() throws IOException {
    Seeds.warmUp("formulas", input -> read(input, true));
  }

  public static void fuzzerTestOneInput(byte[] input) {
    read(input, Arrays.hashCode(input) % COMPILED_SHARE == 0);
  }

  public static Outcome read(byte[] input, boolean compiles) {
    String[] lines = (new String(input, UTF_8) + "\n\n\n").split("\n", -1);
    Scope scope = SampleFormulas.scope(!lines[3].isEmpty(), Map.of("a", lines[1], "b", lines[2]));
    Formula formula;
    try {
      formula = scope.parse(lines[0]);
    } catch (FormulaException e) {
      return Outcome.refusal(e);
    }
    formula.hasConstantSlopes();
    Equations equations = new Equations(List.of(formula));
    for (Task task : Task.values()) {
      if (compiles) {
        equations.run(task, arguments(formula));
      } else {
        ExpressionGraph graph = new ExpressionGraph();
        new JavaGenerator(graph, Assignment.of(task, graph, formula, ArrayIndex.NONE), false)
            .java();
      }
    }
    return Outcome.READ;
  }

  private static KernelArguments arguments(Formula formula) {
    KernelArguments arguments =
        new KernelArguments()
            .ofState(new double[DIMENSION], new double[DIMENSION + formula.reads().size()])
            .ofMembers(new double[DIMENSION][2], new double[DIMENSION][2]);
    arguments.parameters = SampleFormulas.PARAMETERS;
    arguments.weights = new double[DIMENSION];
    return arguments;
  }
}
