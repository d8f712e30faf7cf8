package org.spindrift.experiment.grid;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.NearestCells;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.model.velocity.AdvectedSensor;
import org.spindrift.observation.sensor.GridFieldSensor;
import org.spindrift.settings.Section;

/**
 * The components of a gridded state that a sensor observes.
 *
 * @param components one for each of the sensor's values
 * @param places each value's index in a frame of the sensor's variable; empty if it has no variable
 */
public record ObservedCells(int[] components, int[] places) {
  static ObservedCells of(GridLayout layout, Section sensor, Location experimentFile) {
    int field =
        AdvectedSensor.field(sensor)
            .map(layout.fields()::indexOf)
            .orElseGet(() -> GridFieldSensor.field(layout, sensor));
    ObservedCells observed =
        sensor.has("variable")
            ? ofFile(layout, field, sensor, GridFiles.of(sensor, experimentFile))
            : ofLevel(layout, field, sensor);
    sensor.require(
        observed.components.length > 0,
        sensor.has("variable") ? "variable" : "level",
        "has no cell on the unmasked part of model.geometry; check the regions and levels of"
            + " both");
    return observed;
  }

  private static ObservedCells ofLevel(GridLayout layout, int field, Section sensor) {
    int level = GridFieldSensor.level(sensor, layout.levels());
    return new ObservedCells(
        IntStream.range(0, layout.size())
            .filter(i -> layout.field(i) == field && layout.level(i) == level)
            .toArray(),
        new int[0]);
  }

  /** Each value observes the nearest cell and level. Values are in the order of their cells. */
  private static ObservedCells ofFile(
      GridLayout layout, int field, Section sensor, GridFiles files) {
    GridVariable source = files.field("variable");
    IntPredicate kept = files.mask(source);
    int[] cells = NearestCells.cells(source.mesh(), layout.mesh());
    int[] levels = levels(layout.levels(), source, sensor);
    IntStream.Builder components = IntStream.builder();
    IntStream.Builder places = IntStream.builder();
    for (int cell = 0; cell < cells.length; cell++) {
      for (int level = 0; level < levels.length; level++) {
        int place = level * cells.length + cell;
        boolean isInside = cells[cell] >= 0 && levels[level] >= 0;
        int component = isInside ? layout.component(cells[cell], field, levels[level]) : -1;
        if (component >= 0 && kept.test(place)) {
          components.add(component);
          places.add(place);
        }
      }
    }
    return new ObservedCells(components.build().toArray(), places.build().toArray());
  }

  /** For each level of the variable, the state's level that it sees, or -1. */
  private static int[] levels(Levels state, GridVariable source, Section sensor) {
    if (source.levels().count() == 1) {
      return new int[] {
        sensor.has("level")
            ? GridFieldSensor.level(sensor, state)
            : NearestLevels.ofSingle(sensor, source.depths(), state)
      };
    }
    if (state.count() == 1) {
      int read = GridFieldSensor.level(sensor, source.levels());
      return IntStream.range(0, source.levels().count())
          .map(level -> level == read ? 0 : -1)
          .toArray();
    }
    int[] nearest = NearestLevels.of(sensor, source.levels(), state);
    int only = GridFieldSensor.level(sensor, state);
    return Arrays.stream(nearest)
        .map(level -> !sensor.has("level") || level == only ? level : -1)
        .toArray();
  }
}
