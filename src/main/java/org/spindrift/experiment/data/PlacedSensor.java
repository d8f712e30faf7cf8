package org.spindrift.experiment.data;

import java.io.Serializable;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.GridGeometry;
import org.spindrift.io.table.PlacedReadings;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.observation.TimeRange;
import org.spindrift.observation.Withholding;
import org.spindrift.observation.sensor.GridFieldSensor;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.settings.Section;
import org.spindrift.settings.Unit;

/**
 * All that a task needs to make values of the rows of one sensor.
 *
 * @param entry its row in the observation model of all the sensors
 * @param depth of all its rows; NaN if they have their own, or lie at the surface
 * @param depthFactor takes their own to the unit and the sign of the levels
 * @param factor with {@code shift}, takes a value to the state's unit
 */
record PlacedSensor(
    PlacedReader reader,
    int entry,
    int field,
    double depth,
    double depthFactor,
    double scale,
    double factor,
    double shift,
    boolean merges,
    SortedReadings.Duplicates duplicates,
    TimeRange period,
    RowTimes times,
    Withholding withholding,
    boolean withholdsByPlace)
    implements Serializable {

  static PlacedSensor of(
      long seed,
      SensorDefinition sensor,
      int entry,
      PlacedFileCheck scan,
      RowTimes times,
      Geometry geometry) {
    Section section = sensor.section();
    Readings outline = scan.outline();
    LinearMap row = sensor.observationModel().matrix();
    Unit.Conversion conversion =
        sensor.conversions().stream().findFirst().orElse(Unit.Conversion.NONE);
    int field = 0;
    double depthFactor = 1;
    if (geometry instanceof GridGeometry grid) {
      field = GridFieldSensor.field(grid.layout(), section);
      if (grid.layout().gridField(field).hasDepth()) {
        depthFactor = scan.depths().factor(section, grid.layout().levels());
      }
    }
    return new PlacedSensor(
        scan.reader(),
        entry,
        field,
        PlacedKeys.fixedDepth(section),
        depthFactor,
        row.start(1) == 0 ? 0 : row.value(0),
        conversion.factor(),
        conversion.shift(),
        PlacedKeys.merges(section),
        SensorData.duplicates(section),
        TimeRange.read(section, outline.isDated()),
        times,
        Withholding.read(
            seed, sensor.name(), section, outline.origin().columns(), 1, outline.isDated()),
        PlacedKeys.withholdsByPlace(section));
  }

  double coordinate(PlacedReadings rows, int row, int axis) {
    if (axis < 2) {
      return rows.coordinate(row, axis, Double.NaN);
    }
    return Double.isNaN(depth) ? depthFactor * rows.coordinate(row, axis, Double.NaN) : depth;
  }

  boolean withholds(PlacedReadings rows, int row) {
    if (withholding.share() == 0) {
      return rows.readings().withheld().get(row);
    }
    long unit =
        rows.labels().length > 0
            ? rows.labels()[row]
            : withholdsByPlace ? rows.position(row) : rows.sample(row);
    return rows.readings().withheld().get(row)
        || withholding.withholdsPlaced(rows.readings().times()[row], unit);
  }
}
