package org.spindrift.io.grid;

import static java.util.stream.Collectors.toSet;
import static org.spindrift.settings.TextValues.quoted;

import java.io.Serializable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.geometry.GridField;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.settings.Unit;

/**
 * How a gridded state is kept in NetCDF files.
 *
 * @param variables the name of each field's variable
 * @param box null for the whole grid
 * @param frame the index of time that holds the state, or {@link #ONLY} or {@link #LAST}
 */
public record StateFormat(
    GridLayout layout,
    List<String> variables,
    @Nullable LatLonBox box,
    CoordinateNames coordinates,
    int frame)
    implements Serializable {
  /** A file must have just one time. */
  public static final int ONLY = -1;

  public static final int LAST = -2;

  /** Relative, so that a level may be stored as a float in one file and as a double in another. */
  private static final double LEVEL_TOLERANCE = 1e-6;

  /** Reads a file's header and coordinates, and refuses it unless they are the state's. */
  public StateFile open(Location location) {
    try (NetcdfFile file = NetcdfFile.open(location)) {
      List<FieldIndex> fields = new ArrayList<>();
      String time = "";
      for (String name : variables) {
        var request =
            new GridVariable.Request(name, Optional.ofNullable(box), true, coordinates, true);
        GridWindow window = GridWindow.of(file, request);
        FieldIndex index = index(window, layout.gridField(fields.size()));
        time = time.isEmpty() ? time(window.axes()) : time;
        fields.add(index);
        if (index.members().size() != fields.get(0).members().size()) {
          throw file.error(
              "it has %d members of %s and %d of %s; give every variable the same member dimension",
              fields.get(0).members().size(),
              quoted(variables.get(0)),
              index.members().size(),
              quoted(name));
        }
      }
      return new StateFile(location, layout, fields, time);
    }
  }

  /** The variables of a file that are not in the state, though they vary in time or in depth. */
  public List<String> otherFields(Location location) {
    try (NetcdfFile file = NetcdfFile.open(location)) {
      List<NetcdfVariable> own = variables.stream().map(file::variable).toList();
      Set<String> bounds =
          file.numericVariables().map(each -> each.text("bounds")).collect(toSet());
      return file.numericVariables()
          .filter(
              each ->
                  each.shape().length > 2 && !own.contains(each) && !bounds.contains(each.name()))
          .map(NetcdfVariable::name)
          .toList();
    }
  }

  private FieldIndex index(GridWindow window, GridField field) {
    Axes axes = window.axes();
    NetcdfVariable variable = axes.variable;
    requireMesh(window.mesh(), variable);
    String units = variable.text("units");
    if (!units.isEmpty() && !field.units().isEmpty() && !Unit.isSame(units, field.units())) {
      throw axes.file.error(
          "%s is in %s, and the state in %s; convert it",
          variable, quoted(units), quoted(field.units()));
    }
    String members =
        variable.dimensions().stream()
            .filter(name -> variable.length(name) > 1 && !isOfGrid(name, axes))
            .filter(axes::countsMembers)
            .findFirst()
            .orElse("");
    int count = members.isEmpty() ? 1 : variable.length(members);
    FieldIndex index =
        new FieldIndex(
            variable.name(),
            variable.shape(),
            new FieldIndex.Axis(variable.axis(members), IntStream.range(0, count).toArray()),
            FieldIndex.Axis.of(variable, axes.frames.only(new int[] {frame(axes)})),
            FieldIndex.Axis.of(variable, axes.levels.only(levels(axes, field))),
            FieldIndex.Axis.of(variable, window.rows()),
            FieldIndex.Axis.of(variable, window.columns()),
            FieldIndex.Axis.of(variable, axes.columns.only(repeats(window))));
    if (variable.size()
        != (double) count
            * axes.frames.size()
            * axes.levels.size()
            * axes.rows.size()
            * axes.columns.size()) {
      throw axes.file.error("%s has two member dimensions, or an empty one; keep one", variable);
    }
    return index;
  }

  private static int[] repeats(GridWindow window) {
    Axes axes = window.axes();
    int[] columns = window.columns().indices();
    int[] repeats = new int[columns.length];
    Arrays.fill(repeats, -1);
    if (window.mesh().isRegular() && columns.length < axes.columns.size()) {
      double[] longitudes = IndexSelection.read(axes.longitude, axes.columns);
      for (int k = 0; k < columns.length; k++) {
        for (int other = 0; other < longitudes.length; other++) {
          double turns = (longitudes[other] - longitudes[columns[k]]) / 360;
          if (other != columns[k] && 360 * Math.abs(turns - Math.rint(turns)) <= Mesh.TOLERANCE) {
            repeats[k] = other;
          }
        }
      }
    }
    return repeats;
  }

  private static boolean isOfGrid(String dimension, Axes axes) {
    return Stream.of(axes.frames, axes.levels, axes.rows, axes.columns)
        .anyMatch(each -> each.dimension().equals(dimension));
  }

  private void requireMesh(Mesh own, NetcdfVariable variable) {
    Mesh mesh = layout.mesh();
    if (own.rows() != mesh.rows() || own.columns() != mesh.columns()) {
      throw variable
          .file()
          .error(
              "%s has %d rows and %d columns, and the state's grid %d and %d; name files of one"
                  + " grid",
              variable, own.rows(), own.columns(), mesh.rows(), mesh.columns());
    }
    if (!own.matches(mesh)) {
      throw variable
          .file()
          .error(
              "%s has other latitudes or longitudes than the state's grid; name files of one grid",
              variable);
    }
  }

  private int frame(Axes axes) {
    int count = axes.frames.size();
    if (frame >= count || (frame == ONLY && count > 1)) {
      throw axes.file.error(
          "%s has %d times; choose the state's with the key frame, from 0 to %d or last",
          axes.variable, count, count - 1);
    }
    return frame < 0 ? count - 1 : frame;
  }

  private String time(Axes axes) {
    FrameTimes times = FrameTimes.read(axes, true);
    if (times.isDated()) {
      return Instant.EPOCH.plus(times.micros()[frame(axes)], ChronoUnit.MICROS).toString();
    }
    return times.numbers().length == 0 ? "" : String.valueOf(times.numbers()[frame(axes)]);
  }

  /** For each of the layout's levels, the variable's; -1 where the field has none. */
  private int[] levels(Axes axes, GridField field) {
    Levels own = axes.readLevels();
    int[] wanted = field.levels();
    if (own.count() != wanted.length) {
      throw axes.file.error(
          "%s has %d levels, and the state %d; name files of one grid",
          axes.variable, own.count(), wanted.length);
    }
    Levels all = layout.levels();
    boolean isNumbered =
        all.units().isEmpty()
            && IntStream.range(0, all.values().length).allMatch(k -> all.values()[k] == k);
    boolean isByOrder =
        !field.hasDepth() || own.values().length == 0 || (isNumbered && !own.units().isEmpty());
    int[] levels = new int[all.count()];
    Arrays.fill(levels, -1);
    double factor = factor(own, all);
    for (int k = 0; k < wanted.length; k++) {
      int match = isByOrder ? k : match(own.values(), factor, all.values()[wanted[k]], k);
      if (match < 0) {
        throw axes.file.error(
            "%s lacks the state's level at %s; name files with the same levels",
            axes.variable, (all.values()[wanted[k]] + " " + all.units()).strip());
      }
      levels[wanted[k]] = match;
    }
    return levels;
  }

  /** The index of a level, or -1. Levels that repeat or are missing match in their order. */
  private static int match(double[] levels, double factor, double level, int expected) {
    IntPredicate isSame =
        k -> Math.abs(levels[k] * factor - level) <= LEVEL_TOLERANCE * Math.abs(level);
    return isSame.test(expected) || (Double.isNaN(level) && Double.isNaN(levels[expected]))
        ? expected
        : IntStream.range(0, levels.length).filter(isSame).findFirst().orElse(-1);
  }

  private static double factor(Levels from, Levels to) {
    double lengths = VerticalAxis.metres(from.units()) / VerticalAxis.metres(to.units());
    double pressures = VerticalAxis.pascals(from.units()) / VerticalAxis.pascals(to.units());
    double ratio = !Double.isNaN(lengths) ? lengths : !Double.isNaN(pressures) ? pressures : 1;
    return from.isNegative() == to.isNegative() ? ratio : -ratio;
  }
}
