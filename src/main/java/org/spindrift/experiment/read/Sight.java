package org.spindrift.experiment.read;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.NearestCells;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * What a sensor sees of a gridded state.
 *
 * @param components the one behind each of its values
 * @param places where each value lies in a frame of its variable; empty if it reads none
 */
public record Sight(int[] components, int[] places) {
  static Sight of(GridLayout layout, Section sensor, Location experimentFile) {
    int field = field(layout, sensor);
    Sight sight =
        sensor.has("variable")
            ? ofFile(layout, field, sensor, GridFiles.of(sensor, experimentFile))
            : ofLevel(layout, field, sensor);
    if (sight.components.length == 0) {
      throw sensor.error(
          sensor.has("variable") ? "variable" : "level",
          "has no cell on the unmasked part of model.geometry; check the regions and levels of"
              + " both");
    }
    return sight;
  }

  private static int field(GridLayout layout, Section sensor) {
    if (sensor.has(AdvectionReader.KEY)) {
      return layout.fields().indexOf(sensor.texts(AdvectionReader.KEY).get(0));
    }
    if (sensor.has("field") && layout.fields().get(0).isEmpty()) {
      throw sensor.error("field", "has no use, since model.geometry names no fields; remove it");
    }
    if (!sensor.has("field") && layout.fields().size() > 1) {
      throw sensor.error(
          "field", "is missing; say which it sees of " + String.join(", ", layout.fields()));
    }
    return sensor.has("field")
        ? layout.fields().indexOf(sensor.oneOf("field", layout.fields()))
        : 0;
  }

  private static int level(Section sensor, Levels levels) {
    return sensor.has("level") ? sensor.whole("level", 0, levels.count() - 1) : levels.surface();
  }

  /** The level of its variable that a sensor reads, where the state has no levels. */
  public static int fileLevel(Section sensor, GridVariable field) {
    return level(sensor, field.levels());
  }

  private static Sight ofLevel(GridLayout layout, int field, Section sensor) {
    int level = level(sensor, layout.levels());
    return new Sight(
        IntStream.range(0, layout.size())
            .filter(i -> layout.field(i) == field && layout.level(i) == level)
            .toArray(),
        new int[0]);
  }

  /** Values go cell by cell, as the components do. */
  private static Sight ofFile(GridLayout layout, int field, Section sensor, GridFiles files) {
    GridVariable source = files.field("variable");
    IntPredicate kept = files.mask(source);
    int[] cells = NearestCells.cells(source.mesh(), layout.mesh());
    int[] levels = levels(layout.levels(), source, sensor);
    IntStream.Builder components = IntStream.builder();
    IntStream.Builder places = IntStream.builder();
    for (int cell = 0; cell < cells.length; cell++) {
      for (int level = 0; level < levels.length; level++) {
        int place = level * cells.length + cell;
        int component =
            cells[cell] < 0 || levels[level] < 0
                ? -1
                : layout.component(cells[cell], field, levels[level]);
        if (component >= 0 && kept.test(place)) {
          components.add(component);
          places.add(place);
        }
      }
    }
    return new Sight(components.build().toArray(), places.build().toArray());
  }

  /** For each level of the variable, the state's level that it sees, or -1. */
  private static int[] levels(Levels state, GridVariable source, Section sensor) {
    if (source.levels().count() == 1) {
      return new int[] {level(sensor, state)};
    }
    if (state.count() == 1) {
      int read = fileLevel(sensor, source);
      return IntStream.range(0, source.levels().count())
          .map(level -> level == read ? 0 : -1)
          .toArray();
    }
    requireComparable(sensor, state, source.levels());
    int[] nearest = NearestCells.levels(source.levels().values(), state.values());
    int only = level(sensor, state);
    return Arrays.stream(nearest)
        .map(level -> !sensor.has("level") || level == only ? level : -1)
        .toArray();
  }

  static void requireComparable(Section section, Levels state, Levels file) {
    if (!Arrays.equals(state.values(), file.values()) && !unit(state).equals(unit(file))) {
      throw section.error(
          "variable",
          "has levels in %s and model.geometry in %s; give both the same units"
              .formatted(TextValues.quoted(file.units()), TextValues.quoted(state.units())));
    }
  }

  private static String unit(Levels levels) {
    return levels.isInMetres() ? "m" : levels.units().toLowerCase(Locale.ROOT);
  }
}
