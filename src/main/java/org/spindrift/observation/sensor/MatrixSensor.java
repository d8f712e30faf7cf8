package org.spindrift.observation.sensor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.math.TimeTable;
import org.spindrift.math.Timeline;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.ObservationOperator;
import org.spindrift.observation.ScaledOperator;
import org.spindrift.observation.SensorContext;
import org.spindrift.observation.TimeDependentOperator;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * Observes Hx. A constant H needs no operator, so an instance stands for a table of H(t). Until it
 * is given a time, the model's matrix is the mean of |H(t)|, which shows what each value may read.
 *
 * @param rows the rows of each matrix that are in use
 */
record MatrixSensor(Timeline timeline, List<LinearMap> matrices, int[] rows)
    implements TimeDependentOperator {
  private static final Key KEY =
      Key.optional("matrix", "identity", "see H x: a list of rows, or a table as { file = ... }");
  static final SensorType TYPE =
      new SensorType(List.of(KEY), (sensor, context) -> sensor.has("matrix"), MatrixSensor::read);

  private static ObservationModel read(Section sensor, SensorContext context) {
    int width = context.observables();
    if (!sensor.isSection("matrix")) {
      double[][] rows = new ArrayKeys(sensor).rows("matrix", width, ArrayKeys.PER_COMPONENT);
      return SensorTypes.observe(sensor, context, LinearMap.of(rows));
    }
    LinearMap first = LinearMap.picking(new int[1], width);
    sensor.require(
        width == context.dimension() && context.observe(first, Covariance.diagonal(1)).isLinear(),
        "matrix",
        "cannot be a table under this model's own observation law; give its rows");
    TimeTable table = context.table(sensor, "matrix");
    int columns = table.width();
    String complaint = "gives %d columns; choose %d for each value that the sensor sees, by rows";
    sensor.child("matrix").require(columns % width == 0, "columns", complaint, columns, width);
    List<LinearMap> matrices = new ArrayList<>();
    double[] meanSize = new double[columns];
    for (double[] entries : table.rows()) {
      Arrays.setAll(meanSize, k -> meanSize[k] + Math.abs(entries[k]) / table.rows().length);
      matrices.add(LinearMap.of(TimeTable.split(entries, width)));
    }
    int[] all = IntStream.range(0, columns / width).toArray();
    return new GaussianObservationModel(
        LinearMap.of(TimeTable.split(meanSize, width)),
        new MatrixSensor(table.timeline(), matrices, all),
        SensorTypes.noise(sensor, context, all.length));
  }

  @Override
  public ObservationOperator scaled(double[] factors) {
    return new MatrixSensor(
        timeline, matrices.stream().map(h -> ScaledOperator.byRow(h, factors)).toList(), rows);
  }

  @Override
  public boolean isLinear() {
    return true;
  }

  @Override
  public ObservationOperator select(int[] chosen) {
    return new MatrixSensor(timeline, matrices, Arrays.stream(chosen).map(k -> rows[k]).toArray());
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
    return new MatrixSensor(timeline, matrices.stream().map(h -> h.widened(more)).toList(), rows);
  }
}
