package org.spindrift.experiment.read;

import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.model.ModelKeys;
import org.spindrift.settings.Section;

/** Decides which cells of a grid are components, or series of their own. */
final class LayoutReader {
  private static final int MOST_LEVELS = 10_000;
  private static final List<String> ONE_FIELD = List.of("");

  private LayoutReader() {}

  static GridLayout state(Section geometry, Location experimentFile) {
    if (!geometry.has("variable") && !geometry.has("mask")) {
      throw geometry.error(
          "variable", "is missing; name the variable whose grid the state has, or a mask");
    }
    GridFiles files = GridFiles.of(geometry, experimentFile);
    String key = geometry.has("variable") ? "variable" : "mask";
    GridVariable field = files.field(key);
    Levels levels = levels(geometry, field);
    List<String> fields = fields(geometry);
    double slots = (double) field.mesh().cells() * levels.count() * fields.size();
    if (slots > ModelKeys.MOST_COMPONENTS) {
      throw geometry.error(
          key,
          String.format(
              Locale.ROOT,
              "gives a grid of %,.0f points, and the limit is %,d; choose a smaller box",
              slots,
              ModelKeys.MOST_COMPONENTS));
    }
    IntPredicate mask = files.mask(field);
    IntPredicate kept = geometry.has("mask") ? mask : field.nonMissing()::get;
    GridLayout layout =
        GridLayout.of(
            field.mesh(),
            levels,
            fields,
            geometry.has("variable") && fields.size() == 1 ? field.units() : "",
            place -> kept.test(place % field.size()));
    if (layout.size() == 0) {
      throw geometry.error(
          geometry.has("mask") ? "mask" : key, "leaves no cell; choose another variable or box");
    }
    return geometry.has("surface-fields") ? flattened(layout, geometry) : layout;
  }

  private static GridLayout flattened(GridLayout layout, Section geometry) {
    List<String> flat = geometry.texts("surface-fields");
    if (!layout.fields().containsAll(flat)) {
      throw geometry.wrong("surface-fields", "some of the names in fields");
    }
    int surface = layout.levels().surface();
    return new GridLayout(
        layout.mesh(),
        layout.levels(),
        layout.fields(),
        layout.units(),
        IntStream.range(0, layout.size())
            .filter(
                i ->
                    layout.level(i) == surface
                        || !flat.contains(layout.fields().get(layout.field(i))))
            .map(i -> layout.slots()[i])
            .toArray());
  }

  private static Levels levels(Section geometry, GridVariable field) {
    if (!geometry.has("levels")) {
      return field.levels();
    }
    if (field.levels().count() > 1) {
      throw geometry.error(
          "levels", "cannot be set, since the variable has levels of its own; remove it");
    }
    if (!geometry.isList("levels")) {
      return new Levels(
          IntStream.range(0, geometry.whole("levels", 1, MOST_LEVELS)).asDoubleStream().toArray(),
          "",
          "");
    }
    Levels depths = new Levels(new ArrayKeys(geometry).list("levels"), "m", "down");
    if (depths.count() > MOST_LEVELS || !depths.isRising()) {
      throw geometry.wrong("levels", "from 1 to 10,000 rising depths, none below 0");
    }
    return depths;
  }

  private static List<String> fields(Section geometry) {
    if (!geometry.has("fields")) {
      return ONE_FIELD;
    }
    List<String> names = geometry.texts("fields");
    if (names.isEmpty()
        || Set.copyOf(names).size() < names.size()
        || !names.stream().allMatch(name -> name.matches("[A-Za-z][A-Za-z0-9_]{0,63}"))) {
      throw geometry.wrong(
          "fields", "different names, each a letter and then letters, digits or _");
    }
    return names;
  }

  /** The cells of the finest sensor that its mask keeps, or else in which it ever has a value. */
  static GridLayout pixels(Section root, Location experimentFile) {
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
            : seenByAny(sensors, fields, field)::get;
    int shift = sensor.has("mask") ? Sight.fileLevel(sensor, field) * field.mesh().cells() : 0;
    GridLayout layout =
        GridLayout.of(
            field.mesh(), Levels.NONE, ONE_FIELD, field.units(), cell -> kept.test(shift + cell));
    if (layout.size() == 0) {
      throw sensor.error(
          sensor.has("mask") ? "mask" : "variable",
          "leaves no cell; choose another variable or box");
    }
    return layout;
  }

  /** A coarser sensor adds no cells, since its own would reach over the coast. */
  private static BitSet seenByAny(
      Section sensors, Map<String, GridVariable> fields, GridVariable finest) {
    BitSet cells = new BitSet();
    int count = finest.mesh().cells();
    fields.forEach(
        (name, field) -> {
          if (field.mesh().matches(finest.mesh())) {
            int shift = Sight.fileLevel(sensors.child(name), field) * count;
            cells.or(field.nonMissing().get(shift, shift + count));
          }
        });
    return cells;
  }
}
