package org.spindrift.model.velocity;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.spindrift.geometry.CellSpacing;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Mesh;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.model.ModelContext;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.SensorContext;
import org.spindrift.observation.sensor.SensorType;
import org.spindrift.observation.sensor.SensorTypes;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * A sensor of images, each of which is predicted by advecting the one before with the state's
 * velocity (Monbet 2009).
 */
public final class AdvectedSensor {
  private static final String KEY = "advected-by";

  public static final List<Key> KEYS =
      List.of(
          Key.optional(KEY, "none", "two fields in m/s, as [u, v], that carry a frame to the next"),
          Key.optional("scored", "all frames", "with advected-by: the { from, until } to score"));

  private AdvectedSensor() {}

  public static SensorType type(ModelContext context) {
    return new SensorType(
        KEYS,
        (sensor, unused) -> sensor.has(KEY) || sensor.has("scored"),
        (sensor, sensorContext) -> read(sensor, context, sensorContext));
  }

  /** The eastward velocity, on whose cells such a sensor's values lie. */
  public static Optional<String> field(Section sensor) {
    return sensor.has(KEY) ? Optional.of(sensor.texts(KEY).get(0)) : Optional.empty();
  }

  private static ObservationModel read(
      Section sensor, ModelContext context, SensorContext sensorContext) {
    GridLayout layout = checkedLayout(sensor, context);
    LinearMap eastward = sensorContext.gridCells(sensor);
    Mesh mesh = layout.mesh();
    if (!context.sensorMesh(sensor).matches(mesh)) {
      throw sensor.error(KEY, "needs frames on the state's own grid; give both one file and box");
    }
    int[] cells = new int[eastward.rows()];
    LinearMap.Builder velocities = new LinearMap.Builder();
    for (int i = 0; i < cells.length; i++) {
      int east = eastward.column(i);
      cells[i] = layout.cell(east);
      velocities.add(east, 1).add(east + 1, 1).endRow();
    }
    double seconds = context.timeUnitSeconds();
    return new GaussianObservationModel(
        velocities.build(layout.size()),
        new AdvectedFrameOperator(
            new FrameSeries(
                mesh.rows(), mesh.columns(), cells, new double[0], new double[0][], new BitSet()),
            Arrays.stream(cells).mapToObj(cell -> metric(sensor, mesh, cell, seconds)).toList()),
        SensorTypes.noise(sensor, sensorContext, cells.length));
  }

  private static GridLayout checkedLayout(Section sensor, ModelContext context) {
    Section root = context.root();
    sensor.require(
        sensor.has(KEY), "scored", "has no use without advected-by; use withhold, or remove it");
    if (root.has("twin") || !sensor.has("variable")) {
      throw sensor.error(KEY, "needs frames from NetCDF files; set file and variable, and no twin");
    }
    sensor.forbid(
        List.of("field", "components", "every", "matrix", "formula", "bias", "scale", "duplicates"),
        "cannot stand beside advected-by; keep one of them");
    root.require(
        root.has("time-unit"),
        "time-unit",
        "is missing, and velocities need it; set it, as 1 hour");
    var grid = context.grid(root.child("model")).filter(each -> each.levels().count() == 1);
    sensor.require(
        grid.isPresent(), KEY, "needs a state on one level of a grid; set model.geometry");
    GridLayout layout = grid.orElseThrow();
    List<String> names = sensor.texts(KEY);
    if (names.size() != 2 || Collections.indexOfSubList(layout.fields(), names) < 0) {
      throw sensor.wrong(KEY, "two successive model.geometry.fields, eastward and then northward");
    }
    return layout;
  }

  /** Inverts the metres east and north that a row and a column span, so grids may be curved. */
  private static AdvectedFrameOperator.CellMetric metric(
      Section sensor, Mesh mesh, int cell, double seconds) {
    CellSpacing spacing = new CellSpacing(mesh);
    double[] row = spacing.rowStep(cell);
    double[] column = spacing.columnStep(cell);
    double factor = seconds / (column[0] * row[1] - row[0] * column[1]);
    String need = "needs each cell to have a neighbour in its row and its column";
    sensor.require(Double.isFinite(factor), KEY, "%s; choose another box", need);
    return new AdvectedFrameOperator.CellMetric(
        cell, -column[1] * factor, column[0] * factor, row[1] * factor, -row[0] * factor);
  }
}
