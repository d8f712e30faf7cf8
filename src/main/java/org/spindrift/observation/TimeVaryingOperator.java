package org.spindrift.observation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.math.Timeline;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;

/**
 * A linear response whose matrix changes with time. Until {@link #at} gives it a time, the view is
 * the sum of the matrices' magnitudes, which tells what each value may depend on.
 *
 * @param rows those of each matrix that are in use
 */
public record TimeVaryingOperator(Timeline timeline, List<LinearMap> matrices, int[] rows)
    implements TimeDependentOperator {
  public static GaussianObservationModel sensor(Timeline timeline, List<LinearMap> matrices) {
    int size = matrices.get(0).rows();
    double[][] sum = Rows.zeros(size, matrices.get(0).columns());
    for (LinearMap matrix : matrices) {
      for (int row = 0; row < size; row++) {
        for (int k = matrix.start(row); k < matrix.start(row + 1); k++) {
          sum[row][matrix.column(k)] += Math.abs(matrix.value(k)) / matrices.size();
        }
      }
    }
    return new GaussianObservationModel(
        LinearMap.of(sum),
        new TimeVaryingOperator(timeline, matrices, IntStream.range(0, size).toArray()),
        Covariance.isotropic(size, 1));
  }

  TimeVaryingOperator scaled(double[] factors) {
    return new TimeVaryingOperator(
        timeline,
        matrices.stream().map(matrix -> ScaledOperator.byRow(matrix, factors)).toList(),
        rows);
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public ObservationOperator select(int[] chosen) {
    return new TimeVaryingOperator(
        timeline, matrices, Arrays.stream(chosen).map(row -> rows[row]).toArray());
  }

  @Override
  public ObservationOperator at(double time) {
    return new Direct();
  }

  @Override
  public LinearMap matrixAt(LinearMap matrix, double time) {
    return matrices.get(timeline.row(time)).select(rows);
  }

  @Override
  public ObservationOperator widened(int more) {
    return new TimeVaryingOperator(
        timeline, matrices.stream().map(matrix -> matrix.widened(more)).toList(), rows);
  }
}
