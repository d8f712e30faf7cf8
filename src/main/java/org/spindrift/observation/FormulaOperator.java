package org.spindrift.observation;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import org.spindrift.math.formula.CompiledFormula;
import org.spindrift.math.formula.Formula;
import org.spindrift.math.formula.FormulaInputs;
import org.spindrift.math.formula.KernelArguments;
import org.spindrift.math.formula.PointFormula;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;

/**
 * A user's formula, once for each of some values of its index. Its view only tells what each value
 * depends on.
 */
public record FormulaOperator(PointFormula probe, FormulaInputs givens, int[] points, double time)
    implements ObservationOperator {
  /** A formula that is a plain combination of components gives a linear sensor. */
  public static GaussianObservationModel sensor(
      Formula formula, FormulaInputs givens, int[] points, int dimension) {
    FormulaOperator operator = new FormulaOperator(new PointFormula(formula), givens, points, 0);
    LinearMap matrix = operator.dependence(dimension);
    Covariance noise = Covariance.isotropic(points.length, 1);
    if (formula.isAffine() && !formula.dependsOnTime()) {
      double[] origin = new double[dimension];
      if (Arrays.stream(operator.predict(matrix, origin)).allMatch(value -> value == 0)) {
        return GaussianObservationModel.linear(operator.jacobian(matrix, origin), noise);
      }
    }
    return new GaussianObservationModel(matrix, operator, noise);
  }

  /**
   * The weights that decide where each value is localised: the sizes of the coefficients if they
   * are constant, and otherwise equal ones. None is zero, so every component read stays listed.
   */
  private LinearMap dependence(int dimension) {
    if (probe.reads().size() < 2 || !probe.formula().hasConstantSlopes()) {
      double[] equal = Vectors.filled(probe.reads().size(), 1);
      return rows(dimension, point -> equal, Math::max);
    }
    IntFunction<double[]> slopes = slopes(new double[dimension]);
    return rows(
        dimension,
        point ->
            Arrays.stream(slopes.apply(point))
                .map(slope -> Math.max(Math.abs(slope), Double.MIN_NORMAL))
                .toArray(),
        Double::sum);
  }

  /** Two reads may meet in one component, at the end of a line. */
  private LinearMap rows(
      int dimension, IntFunction<double[]> entries, BinaryOperator<Double> merge) {
    LinearMap.Builder builder = new LinearMap.Builder();
    for (int point : points) {
      double[] values = entries.apply(point);
      Map<Integer, Double> sorted = new TreeMap<>();
      for (int k = 0; k < values.length; k++) {
        sorted.merge(probe.reads().get(k).at(point), values[k], merge);
      }
      sorted.forEach(builder::add);
      builder.endRow();
    }
    return builder.build(dimension);
  }

  @Override
  public double[] predict(LinearMap matrix, double[] state) {
    KernelArguments frame = givens.at(time).ofState(state, new double[1]);
    CompiledFormula kernel = probe.value();
    double[] values = new double[points.length];
    for (int row = 0; row < values.length; row++) {
      kernel.run(frame, points[row], points[row] + 1);
      values[row] = frame.values[0];
    }
    return values;
  }

  @Override
  public double[][] predict(LinearMap matrix, double[][] members) {
    KernelArguments frame = givens.at(time).ofMembers(members, new double[1][]);
    CompiledFormula kernel = probe.row();
    double[][] rows = new double[points.length][];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = new double[members[probe.reads().get(0).at(points[row])].length];
      frame.rows[0] = rows[row];
      kernel.run(frame, points[row], points[row] + 1);
    }
    return rows;
  }

  @Override
  public LinearMap jacobian(LinearMap matrix, double[] state) {
    return rows(state.length, slopes(state), Double::sum);
  }

  /** For each point, the derivatives by the components read, in an array that is reused. */
  private IntFunction<double[]> slopes(double[] state) {
    KernelArguments frame = givens.at(time).ofState(state, new double[probe.reads().size()]);
    CompiledFormula kernel = probe.slopes();
    return point -> {
      kernel.run(frame, point, point + 1);
      return frame.values;
    };
  }

  @Override
  public ObservationOperator select(int[] rows) {
    return new FormulaOperator(
        probe, givens, Arrays.stream(rows).map(row -> points[row]).toArray(), time);
  }

  @Override
  public boolean varies() {
    return probe.formula().dependsOnTime();
  }

  @Override
  public ObservationOperator at(double now) {
    return new FormulaOperator(probe, givens, points, now);
  }
}
