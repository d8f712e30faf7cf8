package org.spindrift.io.grid;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.spindrift.settings.TextValues;

/**
 * Which of a variable's dimensions is which, and the variables that hold their coordinates. An
 * absent dimension has the empty name.
 */
record Axes(
    Variable latitude,
    Variable longitude,
    String row,
    String column,
    String level,
    String time,
    Optional<Variable> levels,
    Optional<Variable> times) {

  static Axes of(Dataset file, Variable variable) {
    List<String> dimensions = variable.dimensions();
    if (Set.copyOf(dimensions).size() < dimensions.size()) {
      throw file.refusal(
          "%s has one dimension twice, or dimensions without names; name a variable on a grid",
          TextValues.quoted(variable.name()));
    }
    List<Variable> candidates = candidates(file, variable);
    String time =
        dimensions.stream()
            .filter(name -> has(AxisRole.TIME, name, candidates))
            .findFirst()
            .or(
                () ->
                    candidates.stream()
                        .filter(each -> each.shape().length == 1 && AxisRole.TIME.isCalled(each))
                        .map(each -> each.dimensions().get(0))
                        .findFirst())
            .orElse("");
    Variable latitude = horizontal(file, variable, candidates, AxisRole.LATITUDE, time);
    Variable longitude = horizontal(file, variable, candidates, AxisRole.LONGITUDE, time);
    List<String> plane =
        Stream.of(latitude, longitude)
            .flatMap(each -> without(each, time).stream())
            .distinct()
            .toList();
    if (plane.size() != 2) {
      throw file.refusal(
          "%s does not lie on rows and columns; give scattered points as a table",
          TextValues.quoted(variable.name()));
    }
    List<String> others =
        without(variable, time).stream().filter(name -> !plane.contains(name)).toList();
    String level =
        others.stream()
            .filter(name -> has(AxisRole.LEVEL, name, candidates))
            .max(Comparator.comparingInt(variable::length))
            .orElse("");
    for (String other : others) {
      if (!other.equals(level) && variable.length(other) != 1) {
        throw file.refusal(
            "the dimension %s of %s is not known as time, level, latitude or longitude; give its"
                + " coordinate an axis attribute of T or Z, or cut one index out of the file",
            TextValues.quoted(other), TextValues.quoted(variable.name()));
      }
    }
    return new Axes(
        latitude,
        longitude,
        plane.get(0),
        plane.get(1),
        level,
        time,
        along(level, candidates)
            .filter(each -> each.name().equals(level) || AxisRole.LEVEL.isCalled(each))
            .findFirst(),
        time.isEmpty()
            ? loneTime(file, variable)
            : along(time, candidates)
                .filter(each -> each.name().equals(time) || AxisRole.TIME.fits(each))
                .findFirst());
  }

  boolean isRegular() {
    return without(latitude, time).size() == 1 && without(longitude, time).size() == 1;
  }

  /** The numbers that lie on the variable's own dimensions, first those that CF ties to it. */
  private static List<Variable> candidates(Dataset file, Variable variable) {
    List<String> listed = listed(variable);
    return file.variables().stream()
        .filter(
            each ->
                each.storage() != NetcdfType.CHAR
                    && variable.dimensions().containsAll(each.dimensions()))
        .sorted(
            Comparator.comparingInt(
                each ->
                    each.dimensions().equals(List.of(each.name()))
                        ? 0
                        : listed.contains(Variable.bare(each.name())) ? 1 : 2))
        .toList();
  }

  private static List<String> listed(Variable variable) {
    return List.of(variable.text("coordinates").split("\\s+"));
  }

  private static Stream<Variable> along(String dimension, List<Variable> candidates) {
    return candidates.stream().filter(each -> each.dimensions().equals(List.of(dimension)));
  }

  private static boolean has(AxisRole role, String dimension, List<Variable> candidates) {
    return role.isNamed(dimension)
        || along(dimension, candidates)
            .anyMatch(each -> each.name().equals(dimension) && role.fits(each));
  }

  private static List<String> without(Variable variable, String dimension) {
    return variable.dimensions().stream().filter(name -> !name.equals(dimension)).toList();
  }

  private static Variable horizontal(
      Dataset file, Variable variable, List<Variable> candidates, AxisRole role, String time) {
    return candidates.stream()
        .filter(each -> role.fits(each) && Set.of(1, 2).contains(without(each, time).size()))
        .findFirst()
        .orElseThrow(
            () ->
                file.refusal(
                    "%s has no %s; it needs a coordinate on its dimensions with the units %s",
                    TextValues.quoted(variable.name()),
                    role.name().toLowerCase(Locale.ROOT),
                    role == AxisRole.LATITUDE ? "degrees_north" : "degrees_east"));
  }

  /** A file of one frame may hold its time as a single number. */
  private static Optional<Variable> loneTime(Dataset file, Variable variable) {
    List<String> listed = listed(variable);
    return file.variables().stream()
        .filter(each -> GridLimits.product(each.shape()) == 1 && AxisRole.TIME.fits(each))
        .filter(each -> AxisRole.TIME.isCalled(each) || listed.contains(Variable.bare(each.name())))
        .min(Comparator.comparing(each -> !each.lowerText("units").contains(" since ")));
  }
}
