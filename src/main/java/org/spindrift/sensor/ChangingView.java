package org.spindrift.sensor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.math.Covariance;
import org.spindrift.math.LinearMap;
import org.spindrift.math.Rows;
import org.spindrift.math.Timeline;

/**
 * A linear response whose matrix changes with time. Until {@link #at} gives it a time, the view is
 * the sum of the matrices' magnitudes, which tells what each value may depend on.
 *
 * @param rows those of each matrix that are in use
 */
public record ChangingView(Timeline timeline, List<LinearMap> matrices, int[] rows)
    implements Undated {
  public static GaussianSensor sensor(Timeline timeline, List<LinearMap> matrices) {
    int size = matrices.get(0).rows();
    double[][] sum = Rows.zeros(size, matrices.get(0).columns());
    for (LinearMap matrix : matrices) {
      for (int row = 0; row < size; row++) {
        for (int k = matrix.start(row); k < matrix.start(row + 1); k++) {
          sum[row][matrix.column(k)] += Math.abs(matrix.value(k)) / matrices.size();
        }
      }
    }
    return new GaussianSensor(
        LinearMap.of(sum),
        new ChangingView(timeline, matrices, IntStream.range(0, size).toArray()),
        Covariance.isotropic(size, 1));
  }

  ChangingView scaled(double[] factors) {
    return new ChangingView(
        timeline,
        matrices.stream().map(matrix -> ScaledResponse.byRow(matrix, factors)).toList(),
        rows);
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public Response select(int[] chosen) {
    return new ChangingView(
        timeline, matrices, Arrays.stream(chosen).map(row -> rows[row]).toArray());
  }

  @Override
  public Response at(double time) {
    return new Direct();
  }

  @Override
  public LinearMap viewAt(LinearMap view, double time) {
    return matrices.get(timeline.row(time)).select(rows);
  }

  @Override
  public Response widened(int more) {
    return new ChangingView(
        timeline, matrices.stream().map(matrix -> matrix.widened(more)).toList(), rows);
  }
}
