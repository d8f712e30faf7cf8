package org.spindrift.io.grid;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.spindrift.settings.TextValues;

/**
 * The names of a variable's time, level, row and column dimensions, and their coordinate variables.
 * An absent dimension has the empty name.
 */
record Axes(
    NetcdfVariable latitude,
    NetcdfVariable longitude,
    String row,
    String column,
    String level,
    String time,
    Optional<NetcdfVariable> levels,
    Optional<NetcdfVariable> times) {

  static Axes of(NetcdfFile file, NetcdfVariable variable) {
    List<String> dimensions = variable.dimensions();
    if (Set.copyOf(dimensions).size() < dimensions.size()) {
      throw file.error(
          "%s has one dimension twice, or dimensions without names; name a variable on a grid",
          variable.quotedName());
    }
    List<NetcdfVariable> candidates = candidates(file, variable);
    String time = timeDimension(dimensions, candidates);
    NetcdfVariable latitude = horizontal(file, variable, candidates, AxisRole.LATITUDE, time);
    NetcdfVariable longitude = horizontal(file, variable, candidates, AxisRole.LONGITUDE, time);
    List<String> plane =
        Stream.of(latitude, longitude)
            .flatMap(each -> dimensionsExcept(each, time).stream())
            .distinct()
            .toList();
    if (plane.size() != 2) {
      throw file.error(
          "%s does not lie on rows and columns; give scattered points as a table",
          variable.quotedName());
    }
    List<String> others =
        dimensionsExcept(variable, time).stream().filter(name -> !plane.contains(name)).toList();
    String level =
        others.stream()
            .filter(name -> hasRole(AxisRole.LEVEL, name, candidates))
            .max(Comparator.comparingInt(variable::length))
            .orElse("");
    for (String other : others) {
      if (!other.equals(level) && variable.length(other) != 1) {
        throw file.error(
            "the dimension %s of %s is not known as time, level, latitude or longitude; give its"
                + " coordinate an axis attribute of T or Z, or cut one index out of the file",
            TextValues.quoted(other), variable.quotedName());
      }
    }
    Optional<NetcdfVariable> levels = coordinate(level, candidates, AxisRole.LEVEL::matchesName);
    Optional<NetcdfVariable> times =
        time.isEmpty()
            ? scalarTime(file, variable)
            : coordinate(time, candidates, AxisRole.TIME::matches);
    return new Axes(latitude, longitude, plane.get(0), plane.get(1), level, time, levels, times);
  }

  private static String timeDimension(List<String> dimensions, List<NetcdfVariable> candidates) {
    Stream<String> ofTimeVariables =
        candidates.stream()
            .filter(each -> each.rank() == 1 && AxisRole.TIME.matchesName(each))
            .map(each -> each.dimensions().get(0));
    Stream<String> named =
        dimensions.stream().filter(name -> hasRole(AxisRole.TIME, name, candidates));
    return Stream.concat(named, ofTimeVariables).findFirst().orElse("");
  }

  /** The first variable along the dimension that has its name or passes the test. */
  private static Optional<NetcdfVariable> coordinate(
      String dimension, List<NetcdfVariable> candidates, Predicate<NetcdfVariable> test) {
    return along(dimension, candidates)
        .filter(each -> each.name().equals(dimension) || test.test(each))
        .findFirst();
  }

  boolean isRegular() {
    return dimensionsExcept(latitude, time).size() == 1
        && dimensionsExcept(longitude, time).size() == 1;
  }

  /**
   * The numeric variables on the variable's dimensions: first CF's coordinate variables, then those
   * that its {@code coordinates} attribute lists, then the rest.
   */
  private static List<NetcdfVariable> candidates(NetcdfFile file, NetcdfVariable variable) {
    List<String> listed = listedCoordinates(variable);
    return file.variables().stream()
        .filter(each -> each.type() != NetcdfType.CHAR)
        .filter(each -> variable.dimensions().containsAll(each.dimensions()))
        .sorted(Comparator.comparingInt(each -> priority(each, listed)))
        .toList();
  }

  private static int priority(NetcdfVariable candidate, List<String> listed) {
    if (candidate.dimensions().equals(List.of(candidate.name()))) {
      return 0;
    }
    return listed.contains(NetcdfVariable.baseName(candidate.name())) ? 1 : 2;
  }

  private static List<String> listedCoordinates(NetcdfVariable variable) {
    return List.of(variable.text("coordinates").split("\\s+"));
  }

  private static Stream<NetcdfVariable> along(String dimension, List<NetcdfVariable> candidates) {
    return candidates.stream().filter(each -> each.dimensions().equals(List.of(dimension)));
  }

  private static boolean hasRole(AxisRole role, String dimension, List<NetcdfVariable> candidates) {
    return role.isUsualName(dimension)
        || along(dimension, candidates)
            .anyMatch(each -> each.name().equals(dimension) && role.matches(each));
  }

  private static List<String> dimensionsExcept(NetcdfVariable variable, String dimension) {
    return variable.dimensions().stream().filter(name -> !name.equals(dimension)).toList();
  }

  private static NetcdfVariable horizontal(
      NetcdfFile file,
      NetcdfVariable variable,
      List<NetcdfVariable> candidates,
      AxisRole role,
      String time) {
    return candidates.stream()
        .filter(
            each ->
                role.matches(each) && Set.of(1, 2).contains(dimensionsExcept(each, time).size()))
        .findFirst()
        .orElseThrow(
            () ->
                file.error(
                    "%s has no %s; it needs a coordinate on its dimensions with the units %s",
                    variable.quotedName(),
                    role.name().toLowerCase(Locale.ROOT),
                    role == AxisRole.LATITUDE ? "degrees_north" : "degrees_east"));
  }

  /** A file of one frame may hold its time as a single number. */
  private static Optional<NetcdfVariable> scalarTime(NetcdfFile file, NetcdfVariable variable) {
    List<String> listed = listedCoordinates(variable);
    return file.variables().stream()
        .filter(each -> GridLimits.product(each.shape()) == 1 && AxisRole.TIME.matches(each))
        .filter(
            each ->
                AxisRole.TIME.matchesName(each)
                    || listed.contains(NetcdfVariable.baseName(each.name())))
        .min(Comparator.comparing(each -> !each.lowerText("units").contains(" since ")));
  }
}
