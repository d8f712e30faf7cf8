package org.spindrift.experiment.grid;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.spindrift.geometry.GridField;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.model.ModelKeys;
import org.spindrift.observation.sensor.GridFieldSensor;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** Reads which cells of a grid hold a state: for model.geometry, or for group-by = pixel. */
public final class StateGrid {
  public static final String MEANING =
      "the unmasked cells of a NetCDF grid, which give the model's dimension; distances are in km";

  public static final List<Key> KEYS =
      Key.concat(
          List.of(
              Key.required("file", "NetCDF file, folder or glob"),
              Key.optional(
                  "variable",
                  "the mask",
                  "the variable whose grid the state has; without a mask, the state is the cells in"
                      + " which it ever has a value"),
              Key.optional(
                  "variables",
                  "the variables that make the state, in place of variable: each is a field with"
                      + " its own mask, levels and units"),
              GridFiles.MASK,
              GridFiles.MASK_VALUES,
              GridFiles.BOX,
              Key.optional(
                  "levels",
                  "the variable's",
                  "for a variable without levels: their number, or a list of depths in m"),
              Key.optional("fields", "one", "names of the quantities that each cell holds"),
              Key.optional("surface-fields", "the fields that exist only at the surface")),
          GridFiles.COORDINATE_KEYS,
          List.of(GridFiles.TIME));

  private static final int MAX_LEVELS = 10_000;
  private static final List<String> UNNAMED_FIELD = List.of("");

  private StateGrid() {}

  static GridLayout read(Section geometry, Location experimentFile) {
    if (geometry.has("variables")) {
      return StateVariables.read(
          geometry, GridFiles.of(geometry, experimentFile).firstFile().withMembers());
    }
    geometry.require(
        geometry.has("variable") || geometry.has("mask"),
        "variable",
        "is missing; name the variable whose grid the state has, or a mask");
    GridFiles files = GridFiles.of(geometry, experimentFile).withMembers();
    String key = geometry.has("variable") ? "variable" : "mask";
    GridVariable field = files.field(key);
    Levels levels = levels(geometry, field);
    List<String> fields = fields(geometry);
    double points = (double) field.mesh().cells() * levels.count() * fields.size();
    geometry.require(
        points <= ModelKeys.MAX_COMPONENTS,
        key,
        "gives a grid of %,.0f points, and the limit is %,d; choose a smaller box",
        points,
        ModelKeys.MAX_COMPONENTS);
    IntPredicate mask = files.mask(field);
    IntPredicate kept = geometry.has("mask") ? mask : field.nonMissing()::get;
    String units = geometry.has("variable") && fields.size() == 1 ? field.units() : "";
    List<String> surfaceFields =
        geometry.has("surface-fields") ? geometry.texts("surface-fields") : List.of();
    geometry.expect(
        fields.containsAll(surfaceFields), "surface-fields", "some of the names in fields");
    List<GridField> described = new ArrayList<>();
    List<IntPredicate> masks = new ArrayList<>();
    int size = field.size();
    for (String name : fields) {
      boolean isAtSurface = surfaceFields.contains(name);
      int start = isAtSurface ? levels.surface() * field.mesh().cells() : 0;
      described.add(
          isAtSurface
              ? GridField.atSurface(name, units, levels)
              : GridField.throughout(name, units, levels));
      masks.add(place -> kept.test((start + place) % size));
    }
    GridLayout layout = GridLayout.of(field.mesh(), levels, described, masks);
    requireCells(layout, geometry);
    return layout;
  }

  private static void requireCells(GridLayout layout, Section section) {
    String key = section.has("mask") ? "mask" : "variable";
    section.require(layout.size() > 0, key, "leaves no cell; choose another variable or box");
  }

  private static Levels levels(Section geometry, GridVariable field) {
    if (!geometry.has("levels")) {
      return field.levels();
    }
    geometry.require(
        field.levels().count() <= 1,
        "levels",
        "cannot be set, since the variable has levels of its own; remove it");
    if (!geometry.isList("levels")) {
      int count = geometry.whole("levels", 1, MAX_LEVELS);
      return new Levels(IntStream.range(0, count).asDoubleStream().toArray(), "", "");
    }
    Levels depths = new Levels(new ArrayKeys(geometry).list("levels"), "m", "down");
    geometry.expect(
        depths.count() <= MAX_LEVELS && depths.isRising(),
        "levels",
        "from 1 to 10,000 rising depths, none below 0");
    return depths;
  }

  private static List<String> fields(Section geometry) {
    if (!geometry.has("fields")) {
      return UNNAMED_FIELD;
    }
    List<String> names = geometry.texts("fields");
    geometry.expect(
        !names.isEmpty()
            && Set.copyOf(names).size() == names.size()
            && names.stream().allMatch(name -> name.matches("[A-Za-z][A-Za-z0-9_]{0,63}")),
        "fields",
        "different names, each a letter and then letters, digits or _");
    return names;
  }

  /** The cells of the finest sensor that its mask keeps, or else in which it ever has a value. */
  static GridLayout readPixels(Section root, Location experimentFile) {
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
        GridLayout.of(field.mesh(), Levels.NONE, UNNAMED_FIELD, field.units(), kept);
    requireCells(layout, sensor);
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
