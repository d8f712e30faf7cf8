package org.spindrift.experiment.estimate;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.spindrift.experiment.estimate.FreeParameter.Range;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;

/**
 * The unconstrained coordinates of a key's free entries.
 *
 * <ul>
 *   <li>A variance: its logarithm.
 *   <li>A covariance in blocks: its Cholesky factor, with the logarithms of the diagonal, and each
 *       other entry divided by its column's diagonal entry.
 *   <li>Any other covariance: the logarithms of the deviations, and the correlations. The
 *       experiment's reader refuses the points that are indefinite.
 *   <li>A probability: the logarithm of its ratio to the sum of its row's entries that are not
 *       free. Those keep their proportions.
 * </ul>
 */
final class ParameterCoordinates {
  private ParameterCoordinates() {}

  static boolean isLog(FreeParameter key, int[] at) {
    return key.range() != Range.ANY && (key.range() != Range.COVARIANCE || at[0] == at[1]);
  }

  static double[] of(FreeParameter key) {
    double[][] value = key.value();
    ToDoubleFunction<int[]> coordinate =
        switch (key.range()) {
          case ANY -> at -> value[at[0]][at[1]];
          case POSITIVE -> at -> Math.log(value[at[0]][at[1]]);
          case PROBABILITIES -> at -> Math.log(value[at[0]][at[1]] / fixedSum(key, at[0]));
          case COVARIANCE -> ofCovariance(key);
        };
    return key.entries().stream().mapToDouble(coordinate).toArray();
  }

  private static ToDoubleFunction<int[]> ofCovariance(FreeParameter key) {
    double[][] value = key.value();
    if (!key.isBlockwise()) {
      return at ->
          at[0] == at[1]
              ? Math.log(value[at[0]][at[0]]) / 2
              : value[at[0]][at[1]] / deviations(value, at);
    }
    double[][] root = Covariance.computed(value).root().dense();
    return at ->
        at[0] == at[1] ? Math.log(root[at[0]][at[0]]) : root[at[0]][at[1]] / root[at[1]][at[1]];
  }

  private static double deviations(double[][] covariance, int[] at) {
    return Math.sqrt(covariance[at[0]][at[0]]) * Math.sqrt(covariance[at[1]][at[1]]);
  }

  private static double fixedSum(FreeParameter key, int row) {
    double[] entries = key.value()[row];
    return IntStream.range(0, entries.length)
        .filter(j -> !key.free()[row][j])
        .mapToDouble(j -> entries[j])
        .sum();
  }

  /** The inverse of {@link #of}. The coordinates are read from the index {@code from} on. */
  static FreeParameter at(FreeParameter key, double[] coordinates, int from) {
    double[][] rows = Rows.zeros(key.value().length, key.value()[0].length);
    int next = from;
    for (int[] at : key.entries()) {
      rows[at[0]][at[1]] = isLog(key, at) ? Math.exp(coordinates[next]) : coordinates[next];
      next++;
    }
    return switch (key.range()) {
      case ANY, POSITIVE -> key.withFreeEntries(rows);
      case PROBABILITIES -> withRatios(key, rows);
      case COVARIANCE -> key.isBlockwise() ? withFactor(key, rows) : withCorrelations(key, rows);
    };
  }

  private static FreeParameter withRatios(FreeParameter key, double[][] ratios) {
    for (int i = 0; i < ratios.length; i++) {
      double fixed = fixedSum(key, i);
      for (int j = 0; j < ratios[i].length; j++) {
        ratios[i][j] = key.free()[i][j] ? ratios[i][j] : key.value()[i][j] / fixed;
      }
      Vectors.rescale(ratios[i], 1 / Vectors.sum(ratios[i]), 0);
    }
    return key.with(ratios);
  }

  private static FreeParameter withFactor(FreeParameter key, double[][] root) {
    for (int i = 0; i < root.length; i++) {
      for (int j = 0; j < i; j++) {
        root[i][j] *= root[j][j];
      }
    }
    return key.withFreeEntries(new Covariance(LinearMap.of(root)).dense());
  }

  private static FreeParameter withCorrelations(FreeParameter key, double[][] entries) {
    double[][] rows = Rows.each(key.value(), double[]::clone);
    for (int i = 0; i < rows.length; i++) {
      rows[i][i] = key.free()[i][i] ? entries[i][i] * entries[i][i] : rows[i][i];
    }
    for (int[] at : key.entries()) {
      if (at[0] != at[1]) {
        rows[at[0]][at[1]] = entries[at[0]][at[1]] * deviations(rows, at);
        rows[at[1]][at[0]] = rows[at[0]][at[1]];
      }
    }
    return key.with(rows);
  }
}
