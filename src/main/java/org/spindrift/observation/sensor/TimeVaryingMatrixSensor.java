package org.spindrift.observation.sensor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.spindrift.math.Timeline;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.ObservationOperator;
import org.spindrift.observation.ScaledOperator;
import org.spindrift.observation.SensorContext;
import org.spindrift.observation.TimeDependentOperator;
import org.spindrift.settings.Section;

/**
 * Observes H(t) x, where a table has a matrix for each time. Until {@link #at} gives it a time, the
 * observation model's matrix is the mean of |H(t)|, which shows what each value may depend on.
 *
 * @param rows the rows of each matrix that are in use
 */
record TimeVaryingMatrixSensor(Timeline timeline, List<LinearMap> matrices, int[] rows)
    implements TimeDependentOperator {
  static final SensorType TYPE =
      new SensorType(
          List.of(),
          (sensor, context) -> sensor.isSection("matrix"),
          TimeVaryingMatrixSensor::read);

  private static ObservationModel read(
      Section sensor, SensorContext context, IntFunction<Covariance> noise) {
    int width = context.observables();
    if (width != context.dimension()
        || !context
            .observe(LinearMap.picking(new int[1], width), Covariance.diagonal(1))
            .isLinear()) {
      throw sensor.error(
          "matrix", "cannot be a table under this model's own observation law; give its rows");
    }
    SensorContext.Table table = context.table(sensor, "matrix");
    int columns = table.rows()[0].length;
    if (columns % width != 0) {
      throw sensor
          .child("matrix")
          .error(
              "columns",
              "gives %d columns; choose %d for each value that the sensor sees, by rows"
                  .formatted(columns, width));
    }
    int size = columns / width;
    List<LinearMap> matrices = new ArrayList<>();
    double[][] meanMagnitude = Rows.zeros(size, width);
    for (double[] entries : table.rows()) {
      double[][] matrix = new double[size][];
      for (int i = 0; i < size; i++) {
        matrix[i] = Arrays.copyOfRange(entries, i * width, (i + 1) * width);
        for (int j = 0; j < width; j++) {
          meanMagnitude[i][j] += Math.abs(matrix[i][j]) / table.rows().length;
        }
      }
      matrices.add(LinearMap.of(matrix));
    }
    return new GaussianObservationModel(
        LinearMap.of(meanMagnitude),
        new TimeVaryingMatrixSensor(table.timeline(), matrices, IntStream.range(0, size).toArray()),
        noise.apply(size));
  }

  @Override
  public ObservationOperator scaled(double[] factors) {
    return new TimeVaryingMatrixSensor(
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
    return new TimeVaryingMatrixSensor(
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
    return new TimeVaryingMatrixSensor(
        timeline, matrices.stream().map(matrix -> matrix.widened(more)).toList(), rows);
  }
}
