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
    root.require(
        !Grids.isGridded(root.child("model")),
        "group-by",
        "makes each pixel a state of its own, and model.geometry makes the whole grid one; remove"
            + " one of them");
    Section sensors = root.child("sensors");
    Map<String, GridVariable> fields = new LinkedHashMap<>();
    for (String name : sensors.names()) {
      Section each = sensors.child(name);
      each.require(
          each.has("variable"),
          "variable",
          "is missing; with group-by = pixel every sensor reads a grid");
      fields.put(name, GridFiles.of(each, experimentFile).field("variable"));
    }
    Map.Entry<String, GridVariable> finest =
        Collections.max(
            fields.entrySet(), Comparator.comparingInt(each -> each.getValue().mesh().cells()));
    Section sensor = sensors.child(finest.getKey());
    GridVariable field = finest.getValue();
    IntPredicate kept;
    if (sensor.has("mask")) {
      IntPredicate mask = GridFiles.of(sensor, experimentFile).mask(field);
      int levelStart = GridFieldSensor.level(sensor, field.levels()) * field.mesh().cells();
      kept = cell -> mask.test(levelStart + cell);
    } else {
      kept = observedCells(sensors, fields, field)::get;
    }
    GridLayout layout =
        GridLayout.of(field.mesh(), Levels.NONE, StateGrid.UNNAMED_FIELD, field.units(), kept);
    StateGrid.requireCells(layout, sensor);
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
