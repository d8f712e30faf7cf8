package org.spindrift.run.learn;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.spindrift.experiment.estimate.FreeParameter;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.model.Affine;
import org.spindrift.model.Dynamics;
import org.spindrift.model.LabelledModel;
import org.spindrift.model.Model;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.SteppedModel;
import org.spindrift.model.Transition;
import org.spindrift.model.builtin.AffineParts;
import org.spindrift.model.builtin.LinearSde;

/**
 * EM's maximisation step for a linear model x′ = Fx + b + noise. If every subinterval is one model
 * step, it is the regression of each state on the one before (Shumway and Stoffer 1982). Otherwise
 * a subinterval's law is not linear in the parameters, and Newton's method takes the step.
 *
 * @param subintervals as in {@link LinearModelStatistics}
 */
record LinearModelUpdate(Model model, SortedMap<Double, double[][]> subintervals) {
  private static final int NEWTON_STEPS = 2;

  LinearModelUpdate {
    model = LabelledModel.strip(model);
  }

  private static boolean isOffset(FreeParameter key) {
    return key.key().endsWith(".offset");
  }

  List<FreeParameter> maximise(List<FreeParameter> keys) {
    if (subintervals.isEmpty() || keys.isEmpty()) {
      return keys;
    }
    if (model instanceof SteppedModel stepped
        && subintervals.keySet().equals(Set.of((double) (float) stepped.dt()))) {
      return regress(keys, stepped, requireNonNull(subintervals.get(subintervals.firstKey())));
    }
    Map<Double, double[][]> maps = new HashMap<>();
    subintervals
        .keySet()
        .forEach(length -> maps.put(length, subintervalMap(model.transition(0, length))));
    ToDoubleFunction<FreeParameters> expected =
        values -> expectedLogDensity(modelWith(keys, values.all()), maps);
    NewtonMaximiser newton =
        new NewtonMaximiser(
            all -> all.stream().mapToDouble(expected).toArray(), new FreeParameters(keys), false);
    for (int step = 0; step < NEWTON_STEPS && Double.isFinite(newton.value()); step++) {
      newton.iterate();
    }
    return newton.best().all();
  }

  /** Generalised least squares for the free entries of [F b], and then the residuals' variance. */
  private List<FreeParameter> regress(
      List<FreeParameter> keys, SteppedModel stepped, double[][] sums) {
    int n = model.dimension();
    List<FreeParameter> free = keys.stream().filter(key -> !key.isVariance()).toList();
    List<List<int[]>> cells = free.stream().flatMap(key -> cells(key, n).stream()).toList();
    double[] increments = increments(cells, sums, stepped.noise().variance());
    double[][] change = Rows.zeros(n, n + 1);
    for (int a = 0; a < increments.length; a++) {
      for (int[] cell : cells.get(a)) {
        change[cell[0]][cell[1]] += increments[a];
      }
    }
    FreeParameters before = new FreeParameters(free);
    Iterator<FreeParameter> updated =
        before.at(Vectors.plus(before.coordinates(), 1, increments)).all().iterator();
    double[][] noise =
        noiseProducts(sums, change, stepped.noise().interval() / stepped.dt() / sums[2 * n][2 * n]);
    return keys.stream()
        .map(key -> key.isVariance() ? withVariance(key, noise) : updated.next())
        .toList();
  }

  /** For each free entry of a key, the cells of [F b] that it sets. */
  private static List<List<int[]>> cells(FreeParameter key, int n) {
    IntFunction<int[]> cell = i -> new int[] {i, isOffset(key) ? n : i};
    return switch (key.form()) {
      case NUMBER -> List.of(IntStream.range(0, n).mapToObj(cell).toList());
      case LIST -> key.entries().stream().map(at -> List.of(cell.apply(at[1]))).toList();
      case ROWS -> key.entries().stream().map(Collections::singletonList).toList();
    };
  }

  /**
   * A component without noise obeys its old equation exactly, so EM cannot move that equation's
   * entries. They are left to Newton's method.
   */
  private static double[] increments(List<List<int[]>> cells, double[][] sums, Covariance noise) {
    double[] variances = noise.variances();
    Covariance weights =
        noise.isSingular()
            ? noise.withVariances(
                Arrays.stream(variances).map(v -> v == 0 ? 1 : Double.NaN).toArray())
            : noise;
    int[] movable =
        IntStream.range(0, cells.size())
            .filter(a -> cells.get(a).stream().allMatch(cell -> variances[cell[0]] > 0))
            .toArray();
    if (movable.length == 0 || weights.isSingular()) {
      return new double[cells.size()];
    }
    return LinearMap.picking(movable, cells.size())
        .applyTransposed(
            leastSquares(Arrays.stream(movable).mapToObj(cells::get).toList(), sums, weights));
  }

  /** Solves the normal equations for the increment of each free entry. */
  private static double[] leastSquares(List<List<int[]>> cells, double[][] sums, Covariance noise) {
    int n = noise.size();
    double[][] precision = Rows.each(Rows.identity(n), noise::solve);
    double[][] crossProducts = Rows.product(precision, Arrays.copyOf(sums, n));
    double[][] normal = Rows.zeros(cells.size(), cells.size());
    double[] right = new double[cells.size()];
    for (int a = 0; a < right.length; a++) {
      for (int[] one : cells.get(a)) {
        right[a] += crossProducts[one[0]][n + one[1]];
        for (int b = 0; b < right.length; b++) {
          for (int[] other : cells.get(b)) {
            normal[a][b] += precision[one[0]][other[0]] * sums[n + one[1]][n + other[1]];
          }
        }
      }
    }
    Covariance system = Covariance.computed(normal);
    if (system.isSingular()) {
      throw new DivergenceException("the data cannot tell the model's keys apart");
    }
    return system.solve(right);
  }

  /** The summed products of the noise, times a factor, if [F b] moved by {@code change}. */
  private static double[][] noiseProducts(double[][] sums, double[][] change, double factor) {
    double[][] negated = Rows.each(change, row -> Vectors.affine(row, -1, 0));
    return Rows.sandwich(
        Rows.sideBySide(List.of(Rows.identity(change.length), negated)), sums, factor);
  }

  private static FreeParameter withVariance(FreeParameter key, double[][] variance) {
    double[] diagonal =
        IntStream.range(0, variance.length).mapToDouble(i -> variance[i][i]).toArray();
    return key.withFreeEntries(
        switch (key.form()) {
          case NUMBER -> new double[][] {{Vectors.sum(diagonal) / diagonal.length}};
          case LIST -> new double[][] {diagonal};
          case ROWS -> variance;
        });
  }

  /** The model, with keys moved from their old values to their new ones. */
  private Model modelWith(List<FreeParameter> keys, List<FreeParameter> updated) {
    int n = model.dimension();
    AffineParts parts = AffineParts.of(model).orElseThrow();
    Affine map = parts.map();
    ModelNoise noise = parts.noise();
    for (int k = 0; k < keys.size(); k++) {
      FreeParameter key = updated.get(k);
      double[][] matrix = isOffset(key) ? new double[0][] : key.square(n).dense();
      if (key.isVariance()) {
        noise = new ModelNoise(Covariance.computed(matrix), noise.interval(), noise.at());
      } else if (isOffset(key)) {
        map = new Affine(map.matrix(), key.vector(n));
      } else {
        // The key may be only a part of the matrix, beside its coupling.
        double[][] rest = Rows.plus(map.matrix().dense(), keys.get(k).square(n).scaled(-1).dense());
        map = new Affine(LinearMap.of(Rows.plus(rest, matrix)), map.offset());
      }
    }
    return model instanceof SteppedModel stepped
        ? new SteppedModel(map, stepped.dt(), noise)
        : new LinearSde(map, noise);
  }

  /** [F b] of a transition's first subinterval. */
  private static double[][] subintervalMap(Transition transition) {
    int n = transition.noise().size();
    double[][] rows = Rows.stack(Rows.identity(n), new double[n]);
    transition.integrate(transition.dynamics().stepper(Dynamics.Layout.TANGENT), rows, 0);
    return Rows.sideBySide(List.of(Arrays.copyOf(rows, n), Rows.filled(rows[n], 1)));
  }

  /** The expected log-density of the states under another model. */
  private double expectedLogDensity(Model other, Map<Double, double[][]> maps) {
    int n = model.dimension();
    double sum = 0;
    for (Map.Entry<Double, double[][]> subinterval : subintervals.entrySet()) {
      Transition transition = other.transition(0, subinterval.getKey());
      if (transition.noise().isSingular()) {
        return Double.NaN;
      }
      double[][] old = requireNonNull(maps.get(subinterval.getKey()));
      double[][] change = subintervalMap(transition);
      Arrays.setAll(change, i -> Vectors.plus(change[i], -1, old[i]));
      double[][] white =
          transition.noise().whitenedRows(noiseProducts(subinterval.getValue(), change, 1));
      transition.noise().whiten(white);
      sum += subinterval.getValue()[2 * n][2 * n] * transition.noise().logPeak();
      for (int i = 0; i < n; i++) {
        sum -= white[i][i] / 2;
      }
    }
    return sum;
  }
}
