package org.spindrift.io.grid;

import static org.spindrift.settings.TextValues.quoted;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.geometry.Levels;

/**
 * A variable's time, level, row and column dimensions, and their coordinate variables. An absent
 * dimension has the empty name and one index.
 */
final class Axes {
  final NetcdfFile file;
  final NetcdfVariable variable;
  final NetcdfVariable latitude;
  final NetcdfVariable longitude;
  final Optional<NetcdfVariable> times;
  final IndexSelection rows;
  final IndexSelection columns;
  final IndexSelection levels;
  final IndexSelection frames;

  private final String time;

  /** The numeric variables on the variable's dimensions, by {@link #priority}. */
  private final List<NetcdfVariable> candidates;

  Axes(NetcdfVariable variable) {
    this.variable = variable;
    file = variable.file();
    List<String> dimensions = variable.dimensions();
    if (Set.copyOf(dimensions).size() < dimensions.size() || dimensions.contains("")) {
      throw file.error(
          "%s has one dimension twice, or dimensions without names; name a variable on a grid",
          variable);
    }
    candidates =
        file.numericVariables()
            .filter(each -> dimensions.containsAll(each.dimensions()))
            .sorted(Comparator.comparingInt(this::priority))
            .toList();
    time = timeDimension();
    latitude = horizontal(AxisRole.LATITUDE, "degrees_north");
    longitude = horizontal(AxisRole.LONGITUDE, "degrees_east");
    List<String> plane = Stream.concat(spatial(latitude), spatial(longitude)).distinct().toList();
    if (plane.size() != 2) {
      throw file.error(
          "%s does not lie on rows and columns; give scattered points as a table", variable);
    }
    List<String> others = spatial(variable).filter(name -> !plane.contains(name)).toList();
    String level =
        others.stream()
            .filter(name -> hasRole(AxisRole.LEVEL, name))
            .max(Comparator.comparingInt(variable::length))
            .orElse("");
    for (String other : others) {
      if (!other.equals(level) && variable.length(other) != 1) {
        throw file.error(
            "the dimension %s of %s is not known as time, level, latitude or longitude; give its"
                + " coordinate an axis attribute of T or Z, or cut one index out of the file",
            quoted(other), variable);
      }
    }
    times = time.isEmpty() ? scalarTime() : coordinate(time, AxisRole.TIME::matches);
    rows = allIndices(plane.get(0));
    columns = allIndices(plane.get(1));
    levels = allIndices(level);
    frames = allIndices(time);
  }

  boolean isRegular() {
    return spatial(latitude).count() == 1 && spatial(longitude).count() == 1;
  }

  /** Levels that have no coordinate variable are numbered from 0. */
  Levels readLevels() {
    if (levels.dimension().isEmpty()) {
      return Levels.NONE;
    }
    NetcdfVariable axis = coordinate(levels.dimension(), AxisRole.LEVEL::matchesName).orElse(null);
    return axis == null
        ? new Levels(IntStream.of(levels.indices()).asDoubleStream().toArray(), "", "")
        : new Levels(
            IndexSelection.read(axis, levels), axis.text("units"), axis.lowerText("positive"));
  }

  private IndexSelection allIndices(String dimension) {
    int length = dimension.isEmpty() ? 1 : variable.length(dimension);
    if (length < 1 || length > GridLimits.MAX_AXIS_LENGTH) {
      throw file.error(
          "the dimension %s has the length %,d, and must have from 1 to %,d; use another file",
          quoted(dimension), length, GridLimits.MAX_AXIS_LENGTH);
    }
    return new IndexSelection(dimension, IntStream.range(0, length).toArray());
  }

  /** First CF's coordinate variables, then those that the variable lists, then the rest. */
  private int priority(NetcdfVariable other) {
    return other.dimensions().equals(List.of(other.name())) ? 0 : isListed(other) ? 1 : 2;
  }

  private boolean isListed(NetcdfVariable other) {
    List<String> listed = List.of(variable.text("coordinates").split("\\s+"));
    return listed.contains(NetcdfVariable.baseName(other.name()));
  }

  private String timeDimension() {
    Stream<String> named =
        variable.dimensions().stream().filter(name -> hasRole(AxisRole.TIME, name));
    Stream<String> ofTimeVariables =
        candidates.stream()
            .filter(each -> each.shape().length == 1 && AxisRole.TIME.matchesName(each))
            .map(each -> each.dimensions().get(0));
    return Stream.concat(named, ofTimeVariables).findFirst().orElse("");
  }

  /** The first variable along the dimension that has its name or passes the test. */
  private Optional<NetcdfVariable> coordinate(String dimension, Predicate<NetcdfVariable> test) {
    return candidates.stream()
        .filter(each -> each.dimensions().equals(List.of(dimension)))
        .filter(each -> each.name().equals(dimension) || test.test(each))
        .findFirst();
  }

  private boolean hasRole(AxisRole role, String dimension) {
    return role.isUsualName(dimension)
        || coordinate(dimension, any -> false).filter(role::matches).isPresent();
  }

  private Stream<String> spatial(NetcdfVariable other) {
    return other.dimensions().stream().filter(name -> !name.equals(time));
  }

  private NetcdfVariable horizontal(AxisRole role, String units) {
    for (NetcdfVariable each : candidates) {
      if (role.matches(each) && Set.of(1L, 2L).contains(spatial(each).count())) {
        return each;
      }
    }
    throw file.error(
        "%s has no %s; it needs a coordinate on its dimensions with the units %s",
        variable, role.name().toLowerCase(Locale.ROOT), units);
  }

  /** A file of one frame may hold its time as a single number. */
  private Optional<NetcdfVariable> scalarTime() {
    return file.numericVariables()
        .filter(each -> GridLimits.product(each.shape()) == 1 && AxisRole.TIME.matches(each))
        .filter(each -> AxisRole.TIME.matchesName(each) || isListed(each))
        .min(Comparator.comparing(each -> !each.lowerText("units").contains(" since ")));
  }
}
