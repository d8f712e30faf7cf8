package org.spindrift.run.learn;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.estimate.FreeParameter;
import org.spindrift.experiment.estimate.FreeParameter.Form;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Conditioning;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Normal;
import org.spindrift.observation.Observations;
import org.spindrift.observation.Sensor;

/**
 * Sums over one sensor's errors v = y − Hx − bias, and EM's update of its bias and variance.
 *
 * @param keys the sensor's bias, its variance, or both
 * @param first its first entry among all the sensors'
 * @param sums for independent errors, a row for each value: the count, Σv, Σv², Σ1/r and Σv/r, with
 *     r its variance; for correlated ones, the sum of E[uuᵀ], where u is v and then 1
 */
record SensorErrorStatistics(
    List<FreeParameter> keys, int first, Covariance noise, boolean isCorrelated, double[][] sums)
    implements Serializable {
  private static final int COUNT = 0;
  private static final int SUM = 1;
  private static final int SQUARES = 2;
  private static final int WEIGHT = 3;
  private static final int WEIGHTED = 4;

  /** For each sensor that has keys to be learnt. */
  static List<SensorErrorStatistics> zeros(Experiment experiment, FreeParameters values) {
    List<SensorErrorStatistics> all = new ArrayList<>();
    for (Sensor each : experiment.sensors()) {
      List<FreeParameter> keys = ExpectationMaximisation.within(values, "sensors", each.name());
      if (!keys.isEmpty()) {
        int[] entries = IntStream.range(each.first(), each.end()).toArray();
        Covariance noise = experiment.observationModel().noise().select(entries);
        boolean isFull =
            !noise.isDiagonal() || keys.stream().anyMatch(key -> key.form() == Form.ROWS);
        int size = entries.length;
        double[][] sums = isFull ? Rows.zeros(size + 1, size + 1) : Rows.zeros(size, 5);
        all.add(new SensorErrorStatistics(keys, each.first(), noise, isFull, sums));
      }
    }
    return all;
  }

  SensorErrorStatistics plus(SensorErrorStatistics other) {
    return new SensorErrorStatistics(keys, first, noise, isCorrelated, Rows.plus(sums, other.sums));
  }

  void add(Normal state, Observations observations) {
    int[] rows = observations.entries();
    int from = countBelow(rows, first);
    int to = countBelow(rows, first + noise.size());
    if (from == to) {
      return;
    }
    // Each error as coefficients of the state's standard normal factors, and then its mean.
    LinearMap operator = observations.model().matrix();
    double[] expected = operator.apply(state.mean());
    double[] values = observations.valuesNear(expected);
    double[][] projectedRoot = operator.times(state.variance().root().dense());
    int n = state.mean().length;
    double[][] errors = new double[to - from][];
    int[] present = new int[to - from];
    for (int k = from; k < to; k++) {
      errors[k - from] = Arrays.copyOf(projectedRoot[k], n + 1);
      errors[k - from][n] = values[k] - expected[k];
      present[k - from] = rows[k] - first;
    }
    if (isCorrelated) {
      addCorrelated(errors, present);
      return;
    }
    double[] variances = observations.model().noise().variances();
    for (int k = 0; k < present.length; k++) {
      double mean = errors[k][n];
      double weight = 1 / variances[from + k];
      double[] terms = {1, mean, Vectors.dot(errors[k], errors[k]), weight, weight * mean};
      Vectors.addScaled(sums[present[k]], 1, terms);
    }
  }

  private static int countBelow(int[] sorted, int limit) {
    int found = Arrays.binarySearch(sorted, limit);
    return found < 0 ? -found - 1 : found;
  }

  /** The errors of missing values are filled in by their law given the present ones. */
  private void addCorrelated(double[][] errors, int[] present) {
    int size = noise.size();
    Conditioning given =
        Conditioning.of(
            noise.root().dense(),
            LinearMap.picking(present, size),
            Covariance.isotropic(present.length, 0));
    given.innovation().whiten(errors);
    double[][] completed = Rows.zeros(size + 1, errors[0].length);
    given.whitenedGain().addProduct(errors, completed);
    completed[size][errors[0].length - 1] = 1;
    Rows.addProducts(sums, completed);
    Rows.addProducts(sums, given.posterior().root().dense());
  }

  /** An exact value has an infinite weight, and EM cannot move its bias. */
  private double[] freeBiasShift(FreeParameter bias) {
    double[] shift = biasShift(bias.form());
    boolean[] free = bias.free()[0];
    Arrays.setAll(
        shift, i -> free[Math.min(i, free.length - 1)] && Double.isFinite(shift[i]) ? shift[i] : 0);
    return shift;
  }

  /** What to add to each value's bias. A shared bias moves by the precision-weighted mean. */
  private double[] biasShift(Form form) {
    int size = noise.size();
    double[] weights = new double[size];
    double[] means = new double[size];
    for (int i = 0; i < size; i++) {
      weights[i] = isCorrelated ? sums[size][size] : sums[i][WEIGHT];
      means[i] = weights[i] == 0 ? 0 : sums[i][isCorrelated ? size : WEIGHTED] / weights[i];
    }
    if (form != Form.NUMBER) {
      return means;
    }
    if (isCorrelated) {
      weights = noise.solve(weights);
    }
    double total = Vectors.sum(weights);
    return Vectors.filled(size, total == 0 ? 0 : Vectors.dot(weights, means) / total);
  }

  /** The variance after the bias has moved by {@code shift}. An unobserved value keeps its own. */
  private double[][] variance(FreeParameter old, double[] shift) {
    int size = shift.length;
    if (isCorrelated) {
      double count = sums[size][size];
      double[][] change =
          Rows.sideBySide(
              List.of(Rows.identity(size), Rows.filled(Vectors.affine(shift, -1, 0), 1)));
      return count == 0 ? old.value() : Rows.sandwich(change, sums, 1 / count);
    }
    double[] counts = Rows.column(sums, COUNT);
    double[] squares = new double[size];
    Arrays.setAll(
        squares, i -> sums[i][SQUARES] - shift[i] * (2 * sums[i][SUM] - shift[i] * counts[i]));
    if (old.form() == Form.NUMBER) {
      double count = Vectors.sum(counts);
      return count == 0 ? old.value() : new double[][] {{Vectors.sum(squares) / count}};
    }
    double[] variances = new double[size];
    Arrays.setAll(variances, i -> counts[i] == 0 ? old.value()[0][i] : squares[i] / counts[i]);
    return new double[][] {variances};
  }

  /** The maximisation step. */
  List<FreeParameter> maximise() {
    double[] shift =
        keys.stream()
            .filter(key -> !key.isVariance())
            .map(this::freeBiasShift)
            .findFirst()
            .orElseGet(() -> new double[noise.size()]);
    Function<FreeParameter, double[][]> update =
        key ->
            key.isVariance()
                ? variance(key, shift)
                : new double[][] {Vectors.plus(key.value()[0], 1, shift)};
    return keys.stream().map(key -> key.withFreeEntries(update.apply(key))).toList();
  }
}
