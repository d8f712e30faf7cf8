package org.spindrift.experiment.grid;

import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.observation.sensor.GridFieldSensor;
import org.spindrift.settings.Section;

/** With group-by = pixel, the cells that are each a series of their own. */
final class PixelGrid {
  private PixelGrid() {}

  /** The cells of the finest sensor that its mask keeps, or else in which it ever has a value. */
  static GridLayout read(Section root, Location experimentFile) {
    if (Grids.isGridded(root.child("model"))) {
      throw root.error(
          "group-by",
          "makes each pixel a state of its own, and model.geometry makes the whole grid one; remove"
              + " one of them");
    }
    Section sensors = root.child("sensors");
    Map<String, GridVariable> fields = new LinkedHashMap<>();
    for (String name : sensors.names()) {
      if (!sensors.child(name).has("variable")) {
        throw sensors
            .child(name)
            .error("variable", "is missing; with group-by = pixel every sensor reads a grid");
      }
      fields.put(name, GridFiles.of(sensors.child(name), experimentFile).field("variable"));
    }
    Map.Entry<String, GridVariable> finest =
        Collections.max(
            fields.entrySet(), Comparator.comparingInt(each -> each.getValue().mesh().cells()));
    Section sensor = sensors.child(finest.getKey());
    GridVariable field = finest.getValue();

    IntPredicate kept =
        sensor.has("mask")
            ? GridFiles.of(sensor, experimentFile).mask(field)
            : observedCells(sensors, fields, field)::get;
    int levelStart =
        sensor.has("mask")
            ? GridFieldSensor.level(sensor, field.levels()) * field.mesh().cells()
            : 0;
    GridLayout layout =
        GridLayout.of(
            field.mesh(),
            Levels.NONE,
            StateGrid.UNNAMED_FIELD,
            field.units(),
            cell -> kept.test(levelStart + cell));
    if (layout.size() == 0) {
      throw sensor.error(
          sensor.has("mask") ? "mask" : "variable",
          "leaves no cell; choose another variable or box");
    }
    return layout;
  }

  /** Only the sensors on the finest grid count, since a coarser cell may reach over the coast. */
  private static BitSet observedCells(
      Section sensors, Map<String, GridVariable> fields, GridVariable finest) {
    BitSet cells = new BitSet();
    int count = finest.mesh().cells();
    fields.forEach(
        (name, field) -> {
          if (field.mesh().matches(finest.mesh())) {
            int levelStart = GridFieldSensor.level(sensors.child(name), field.levels()) * count;
            cells.or(field.nonMissing().get(levelStart, levelStart + count));
          }
        });
    return cells;
  }
}
