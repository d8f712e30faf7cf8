package org.spindrift.observation.sensor;

import java.util.List;
import java.util.stream.Stream;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.SensorContext;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Observes one field of a gridded state: at a NetCDF variable's cells, or on a whole level. */
public final class GridFieldSensor {
  public static final List<Key> KEYS =
      List.of(
          Key.optional("level", "the surface, or the variable's levels", "the level seen, from 0"),
          Key.optional("field", "the only one", "which of model.geometry.fields is seen"));

  static final SensorType TYPE =
      new SensorType(KEYS, GridFieldSensor::matches, GridFieldSensor::read);

  private GridFieldSensor() {}

  /** Without a gridded state, a variable and its level only say where in a file the values are. */
  private static boolean matches(Section sensor, SensorContext context) {
    return sensor.has("field")
        || (sensor.has("variable") ? context.isGridded() : sensor.has("level"));
  }

  private static ObservationModel read(Section sensor, SensorContext context) {
    sensor.require(
        context.isGridded(),
        sensor.has("field") ? "field" : "level",
        "needs a gridded state; set model.geometry { type = grid }, or remove it");
    String key =
        Stream.of("variable", "level", "field").filter(sensor::has).findFirst().orElseThrow();
    sensor.forbid(
        List.of("components", "every", "matrix", "formula"),
        "cannot stand beside %s on a grid; keep one of them".formatted(key));
    return SensorTypes.observe(sensor, context, context.gridCells(sensor));
  }

  /** The index of the field that a sensor observes. */
  public static int field(GridLayout layout, Section sensor) {
    List<String> fields = layout.fields();

    if (sensor.has("field") && fields.get(0).isEmpty()) {
      throw sensor.error("field", "has no use, since model.geometry names no fields; remove it");
    }
    if (!sensor.has("field") && fields.size() > 1) {
      throw sensor.error("field", "is missing; say which it sees of " + String.join(", ", fields));
    }
    return sensor.has("field") ? fields.indexOf(sensor.oneOf("field", fields)) : 0;
  }

  /** The index of the level that a sensor observes: by default, the surface. */
  public static int level(Section sensor, Levels levels) {
    return sensor.has("level") ? sensor.whole("level", 0, levels.count() - 1) : levels.surface();
  }
}
