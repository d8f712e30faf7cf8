package org.spindrift.io.grid;

import static org.spindrift.io.grid.NetcdfVariable.baseName;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.settings.InputWarnings;

/**
 * Finds the variables that tell apart the rows of one time in a {@link NetcdfTable}, as their
 * station or their depth does. Without them, such rows would pass for replicates.
 */
record SeriesLabels(
    RowDimensions dimensions, Coordinates coordinates, Optional<NetcdfVariable> time) {
  private static final Set<String> ID_ROLES = Set.of("timeseries_id", "trajectory_id");
  private static final String STATION = "(?i)(.*/)?(station|site)(_?(id|name))?";

  /** Profiles show within this many rows whether they share their times. */
  private static final int ROWS_SAMPLED = 1 << 20;

  static boolean isId(NetcdfVariable variable) {
    return ID_ROLES.contains(variable.lowerText("cf_role"));
  }

  /** Those that are left, once the known ones have been accounted for. */
  List<NetcdfVariable> beside(List<NetcdfVariable> known) {
    List<NetcdfVariable> found = new ArrayList<>();
    for (String dimension : dimensions.names()) {
      if (!isAlongTime(dimension)) {
        NetcdfVariable label = of(dimension);
        boolean isKnown = known.stream().anyMatch(each -> distinguishes(each, dimension));
        if (!isKnown) {
          found.add(label);
        }
        if ((!isKnown || known.contains(label)) && !isVertical(label) && repeats(label)) {
          InputWarnings.add(
              "%s gives several stations one name, so their values are taken for those of one; set"
                  + " group-by or names-from to a variable that tells them apart.",
              label);
        }
      }
    }
    // A file of one station has its name as a scalar, and a flat table has it in every row.
    coordinates.file.variables.stream()
        .filter(
            each ->
                each.lowerText("cf_role").equals("timeseries_id") || each.name().matches(STATION))
        .filter(this::variesOnlyWithTime)
        .filter(
            id ->
                known.stream()
                    .noneMatch(
                        each -> !isVertical(each) && dimensions.rank(each) <= dimensions.rank(id)))
        .findFirst()
        .ifPresent(found::add);
    List<NetcdfVariable> stations = Stream.concat(known.stream(), found.stream()).toList();
    coordinates
        .vertical(each -> each.size() > 1 && variesOnlyWithTime(each))
        .filter(each -> !each.equals(coordinates.variable) && !stations.contains(each))
        .filter(
            each ->
                coordinates.isTied(each)
                    || each.has("positive")
                    || each.name().matches("(?i)depth|z"))
        .filter(each -> differsAtOneTime(each, stations))
        .ifPresent(found::add);
    return found;
  }

  /** The variable that names a dimension's indices. Without one they are numbered from 1. */
  NetcdfVariable of(String dimension) {
    Predicate<NetcdfVariable> isName =
        each ->
            each.isText()
                && (coordinates.isListed(each)
                    || each.name().matches("(?i).*(name|id|code|label)s?"))
                && entries(each).size() == dimensions.length(dimension);
    return along(dimension, SeriesLabels::isId)
        .or(() -> along(dimension, each -> baseName(each.name()).equals(baseName(dimension))))
        .or(() -> along(dimension, isName))
        .or(() -> coordinates.vertical(each -> each.axis(dimension) >= 0 && !hasPlaces(dimension)))
        .orElseGet(() -> numbering(dimension));
  }

  /** A label's distinct entries, in the file's order. */
  List<String> entries(NetcdfVariable label) {
    return texts(label).distinct().toList();
  }

  private Stream<String> texts(NetcdfVariable label) {
    NetcdfColumn column = dimensions.read(label, false);
    return IntStream.range(0, column.size())
        .mapToObj(column::label)
        .filter(text -> !text.isEmpty());
  }

  private boolean repeats(NetcdfVariable label) {
    return texts(label).count() > entries(label).size();
  }

  static boolean isVertical(NetcdfVariable variable) {
    return !variable.isText() && AxisRole.LEVEL.matches(variable);
  }

  /** Each station may have depths of its own, which still do not tell the stations apart. */
  private boolean distinguishes(NetcdfVariable known, String dimension) {
    return known.axis(dimension) >= 0
        && (dimensions.rank(known) == 1 || !isVertical(known) || !hasPlaces(dimension));
  }

  private boolean variesOnlyWithTime(NetcdfVariable variable) {
    return dimensions.fits(variable)
        && variable.dimensions().stream()
            .allMatch(name -> !dimensions.names().contains(name) || isAlongTime(name));
  }

  /** Whether rows of one time and station lie at several depths, as a glider's never do. */
  private boolean differsAtOneTime(NetcdfVariable depth, List<NetcdfVariable> stations) {
    List<NetcdfColumn> keys =
        Stream.concat(time.stream(), stations.stream())
            .map(each -> dimensions.read(each, false))
            .toList();
    NetcdfColumn depths = dimensions.read(depth, false);
    Map<List<String>, String> seen = new HashMap<>();
    for (int row = 0; time.isPresent() && row < Math.min(dimensions.rows, ROWS_SAMPLED); row++) {
      int at = row;
      List<String> key =
          keys.stream().map(each -> each.label(each.elements().applyAsInt(at))).toList();
      String level = depths.label(depths.elements().applyAsInt(row));
      if (!key.contains("")
          && !level.isEmpty()
          && !seen.computeIfAbsent(key, any -> level).equals(level)) {
        return true;
      }
    }
    return false;
  }

  /** Where each station has times of its own, they also vary along the dimension of stations. */
  private boolean isAlongTime(String dimension) {
    List<String> along = coordinates.timeDimensions();
    if (time.isPresent()) {
      along = time.get().dimensions().subList(0, dimensions.rank(time.get()));
    } else if (along.isEmpty()) {
      return coordinates.variable.axis(dimension) == 0;
    }
    return along.contains(dimension) && (along.size() == 1 || !dimension.equals(instances(along)));
  }

  private String instances(List<String> candidates) {
    return candidates.stream()
        .min(
            Comparator.comparing((String name) -> !hasPlaces(name))
                .thenComparing(coordinates.timeDimensions()::contains)
                .thenComparing(name -> !name.matches(STATION))
                .thenComparing(name -> along(name, NetcdfVariable::isText).isEmpty()))
        .orElseThrow();
  }

  /** Whether its indices are stations or tracks. */
  private boolean hasPlaces(String dimension) {
    return along(dimension, each -> isId(each) || AxisRole.LATITUDE.matches(each)).isPresent();
  }

  /** The first variable that has this dimension alone, and passes the test. */
  private Optional<NetcdfVariable> along(String dimension, Predicate<NetcdfVariable> test) {
    return coordinates.file.variables.stream()
        .filter(each -> each.axis(dimension) == 0 && dimensions.rank(each) == 1)
        .filter(test)
        .findFirst();
  }

  private NetcdfVariable numbering(String dimension) {
    NetcdfFile numbers =
        new DerivedFile(
            coordinates.file, (slab, into) -> Arrays.setAll(into, i -> slab.from()[0] + i + 1));
    int[] shape = {dimensions.length(dimension)};
    return new NetcdfVariable(
        numbers, baseName(dimension), List.of(dimension), shape, NetcdfType.DOUBLE, Map.of());
  }
}
