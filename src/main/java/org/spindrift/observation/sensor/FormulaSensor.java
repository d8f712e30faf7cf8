package org.spindrift.observation.sensor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.spindrift.math.formula.CompiledFormula;
import org.spindrift.math.formula.Equations.Task;
import org.spindrift.math.formula.Formula;
import org.spindrift.math.formula.FormulaInputs;
import org.spindrift.math.formula.KernelArguments;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.ObservationOperator;
import org.spindrift.observation.SensorContext;
import org.spindrift.observation.StackedObservationModel;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * Observes a formula of the state, once for each of some values of its index i. The observation
 * model's matrix only shows what each value depends on.
 *
 * @param formulas the key and the text of its one formula
 * @param points the values of i
 */
record FormulaSensor(
    Formula formula, List<String> formulas, FormulaInputs inputs, int[] points, double time)
    implements ObservationOperator {
  private static final Key KEY =
      Key.optional("formula", "none", "see these formulas of the state, with a value for each i");
  static final SensorType TYPE =
      new SensorType(List.of(KEY), (sensor, context) -> sensor.has("formula"), FormulaSensor::read);

  private static final int MAX_FORMULAS = 1_000;

  private static ObservationModel read(Section sensor, SensorContext context) {
    List<String> texts = sensor.texts("formula");
    int given = texts.size();
    String complaint = "has %d formulas; give from 1 to %d, with an index for more values";
    sensor.require(given >= 1 && given <= MAX_FORMULAS, "formula", complaint, given, MAX_FORMULAS);
    List<ObservationModel> parts = new ArrayList<>();
    boolean hasIndex = false;
    for (String text : texts) {
      String label = texts.size() == 1 ? "" : "number %d, ".formatted(parts.size() + 1);
      Formula parsed = context.parseFormula(sensor, label, text);
      if (parsed.reads().isEmpty()) {
        throw sensor.error("formula", label + "does not depend on the state; name a state in it");
      }
      hasIndex |= parsed.points() > 0;
      int count = parsed.points();
      LinearMap chosen =
          count > 0 ? ComponentSensor.selection(sensor, count) : LinearMap.identity(1);
      int[] points = IntStream.range(0, chosen.rows()).map(chosen::column).toArray();
      List<String> source = List.of(sensor.path("formula") + " = " + TextValues.quoted(text));
      var operator = new FormulaSensor(parsed, source, context.formulaInputs(), points, 0);
      parts.add(operator.withUnitNoise(context.dimension()));
    }
    if (!hasIndex) {
      sensor.forbid(
          List.of("components", "every"),
          "chooses values of i, which no formula here has; remove it, or write one as state[i]");
    }
    ObservationModel all = StackedObservationModel.of(parts);
    return all.with(all.matrix(), SensorTypes.noise(sensor, context, all.size()));
  }

  /** A formula that is linear in the state becomes a plain matrix, which Kalman filters accept. */
  private GaussianObservationModel withUnitNoise(int dimension) {
    LinearMap matrix = dependence(dimension);
    Covariance noise = Covariance.isotropic(points.length, 1);
    if (formula.isAffine() && !formula.dependsOnTime()) {
      double[] origin = new double[dimension];
      if (Arrays.stream(predict(matrix, origin)).allMatch(value -> value == 0)) {
        return GaussianObservationModel.linear(jacobian(matrix, origin), noise);
      }
    }
    return new GaussianObservationModel(matrix, this, noise);
  }

  /**
   * The weights that decide where each value is localised: the sizes of the coefficients if they
   * are constant, and otherwise equal ones. None is zero, so every component read stays listed.
   */
  private LinearMap dependence(int dimension) {
    if (formula.reads().size() < 2 || !formula.hasConstantSlopes()) {
      double[] equal = Vectors.filled(formula.reads().size(), 1);
      return rows(dimension, point -> equal, Math::max);
    }
    IntFunction<double[]> slopes = slopes(new double[dimension]);
    DoubleUnaryOperator size = slope -> Math.max(Math.abs(slope), Double.MIN_NORMAL);
    return rows(dimension, i -> Arrays.stream(slopes.apply(i)).map(size).toArray(), Double::sum);
  }

  /** A sparse row for each point. Entries merge where indices coincide, as at the end of a line. */
  private LinearMap rows(
      int dimension, IntFunction<double[]> entries, BinaryOperator<Double> merge) {
    LinearMap.Builder builder = new LinearMap.Builder();
    for (int point : points) {
      double[] values = entries.apply(point);
      Map<Integer, Double> sorted = new TreeMap<>();
      for (int k = 0; k < values.length; k++) {
        sorted.merge(formula.reads().get(k).at(point), values[k], merge);
      }
      sorted.forEach(builder::add);
      builder.endRow();
    }
    return builder.build(dimension);
  }

  @Override
  public double[] predict(LinearMap matrix, double[] state) {
    KernelArguments arguments = inputs.at(time).ofState(state, new double[1]);
    CompiledFormula kernel = formula.kernel(Task.STATE);
    double[] values = new double[points.length];
    for (int row = 0; row < values.length; row++) {
      kernel.run(arguments, points[row], points[row] + 1);
      values[row] = arguments.values[0];
    }
    return values;
  }

  @Override
  public double[][] predict(LinearMap matrix, double[][] members) {
    KernelArguments arguments = inputs.at(time).ofMembers(members, new double[1][]);
    CompiledFormula kernel = formula.kernel(Task.MEMBERS);
    double[][] rows = new double[points.length][];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = new double[members[formula.reads().get(0).at(points[row])].length];
      arguments.rows[0] = rows[row];
      kernel.run(arguments, points[row], points[row] + 1);
    }
    return rows;
  }

  @Override
  public LinearMap jacobian(LinearMap matrix, double[] state) {
    return rows(state.length, slopes(state), Double::sum);
  }

  /** For each point, the derivatives by the components read, in an array that is reused. */
  private IntFunction<double[]> slopes(double[] state) {
    KernelArguments arguments = inputs.at(time).ofState(state, new double[formula.reads().size()]);
    CompiledFormula kernel = formula.kernel(Task.SLOPES);
    return point -> {
      kernel.run(arguments, point, point + 1);
      return arguments.values;
    };
  }

  @Override
  public ObservationOperator select(int[] rows) {
    return new FormulaSensor(
        formula, formulas, inputs, Arrays.stream(rows).map(row -> points[row]).toArray(), time);
  }

  @Override
  public ObservationOperator at(double now) {
    return formula.dependsOnTime()
        ? new FormulaSensor(formula, formulas, inputs, points, now)
        : this;
  }
}
