package org.spindrift.io.grid;

import static org.spindrift.settings.TextValues.quoted;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.geometry.Levels;

/**
 * A gridded variable's time, level, row and column dimensions, and their coordinates. An absent
 * dimension has the empty name and one index.
 */
final class Axes {
  private static final Pattern MEMBER_NAME =
      Pattern.compile(
          "(?i)(n_?)?(reali[sz]ation|ensemble|ens|(ens(emble)?_?)?(member|mem))s?|number");
  final NetcdfFile file;
  final NetcdfVariable variable;
  final NetcdfVariable latitude;
  final NetcdfVariable longitude;
  final Optional<NetcdfVariable> times;
  final IndexSelection rows;
  final IndexSelection columns;
  final IndexSelection levels;
  final IndexSelection frames;

  private final Coordinates coordinates;

  Axes(NetcdfVariable stored, CoordinateNames names, boolean allowsMembers) {
    file = stored.file();
    variable = Gathering.expand(stored).requireDistinctDimensions();
    coordinates = new Coordinates(file, variable, variable.dimensions(), names);
    LatLonCoordinates.Pair position = new LatLonCoordinates(coordinates).require();
    latitude = position.latitude();
    longitude = position.longitude();
    List<String> plane = plane(coordinates, position);
    if (plane.size() > 2
        || (plane.size() == 1 && spatial(latitude).equals(spatial(longitude)) && !isOneCell())) {
      throw file.error(
          "%s does not lie on rows and columns; without a gridded state, its stations or points"
              + " are read as a table",
          variable);
    }
    Optional<NetcdfVariable> found =
        new ValidTime(coordinates, each -> Collections.disjoint(each.dimensions(), plane)).find();
    String time = timeDimension(found);
    frames = allIndices(time);
    times = found.filter(each -> each.size() == 1 ? frames.size() == 1 : isAlong(each, time));
    List<String> others =
        variable.dimensions().stream()
            .filter(name -> !plane.contains(name) && !name.equals(time))
            .filter(name -> !(allowsMembers && countsMembers(name)))
            .toList();
    String level =
        others.stream()
            .filter(this::isVertical)
            .max(Comparator.comparingInt(variable::length))
            .orElse("");
    for (String other : others) {
      if (!other.equals(level) && variable.length(other) != 1) {
        throw file.error(
            coordinates.timeDimensions().contains(other)
                ? "the dimension %s of %s is a second one of time, as forecasts from several"
                    + " reference times have; cut one index out of the file"
                : "the dimension %s of %s is not known as time, level, latitude or longitude; name"
                    + " its coordinate with the key time or depth, or cut one index out of the"
                    + " file",
            quoted(other),
            variable);
      }
    }
    boolean hasRows = !spatial(latitude).isEmpty();
    rows = allIndices(hasRows ? plane.get(0) : "");
    columns = allIndices(plane.size() > (hasRows ? 1 : 0) ? plane.get(plane.size() - 1) : "");
    levels = allIndices(level);
  }

  /** The dimensions of the latitude and then those of the longitude, without time. */
  static List<String> plane(Coordinates coordinates, LatLonCoordinates.Pair position) {
    return Stream.of(position.latitude(), position.longitude())
        .flatMap(coordinates::spatial)
        .distinct()
        .toList();
  }

  boolean isRegular() {
    return spatial(latitude).size() <= 1 && spatial(longitude).size() <= 1;
  }

  Levels readLevels() {
    if (levels.dimension().isEmpty()) {
      return Levels.NONE;
    }
    return levelCoordinate(levels.dimension())
        .or(() -> coordinates.coordinateVariable(levels.dimension()))
        .map(axis -> VerticalAxis.read(axis, IndexSelection.read(axis, levels)))
        .orElseGet(() -> VerticalAxis.numbered(levels));
  }

  /** The levels, or else the one that a scalar coordinate gives. */
  Levels readDepths() {
    return levels.dimension().isEmpty()
        ? coordinates
            .vertical(each -> each.size() == 1)
            .map(axis -> VerticalAxis.read(axis, axis.values()))
            .orElse(Levels.NONE)
        : readLevels();
  }

  /** Throws if the cells move from one frame to another, as those of a swath or a drifter do. */
  void requireFixedCells() {
    for (NetcdfVariable angle : List.of(latitude, longitude)) {
      if (angle.axis(frames.dimension()) >= 0) {
        double[] first = IndexSelection.read(angle, rows, columns);
        for (int frame = 1; frame < frames.size(); frame++) {
          IndexSelection one = frames.range(frame, frame + 1);
          if (!Arrays.equals(first, IndexSelection.read(angle, one, rows, columns))) {
            throw file.error(
                "%s changes with time, so %s has no fixed grid; regrid it", angle, variable);
          }
        }
      }
    }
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

  private String timeDimension(Optional<NetcdfVariable> time) {
    return Stream.concat(
            time.stream().flatMap(each -> each.dimensions().stream()),
            coordinates.timeDimensions().stream())
        .filter(name -> variable.axis(name) >= 0)
        .min(Comparator.comparing(name -> variable.length(name) == 1))
        .orElse("");
  }

  private static boolean isAlong(NetcdfVariable other, String dimension) {
    return other.axis(dimension) >= 0 && other.size() == other.length(dimension);
  }

  private Optional<NetcdfVariable> levelCoordinate(String dimension) {
    return coordinates.vertical(each -> each.dimensions().equals(List.of(dimension)));
  }

  private boolean isVertical(String dimension) {
    return levelCoordinate(dimension).isPresent()
        || (AxisRole.LEVEL.isUsualName(dimension)
            && coordinates.coordinateVariable(dimension).stream()
                .allMatch(AxisRole.LEVEL::matches));
  }

  boolean countsMembers(String dimension) {
    return MEMBER_NAME.matcher(NetcdfVariable.baseName(dimension)).matches()
        || file.variables.stream()
            .anyMatch(
                each ->
                    each.dimensions().equals(List.of(dimension))
                        && each.lowerText("standard_name").equals("realization"));
  }

  private boolean isOneCell() {
    return spatial(latitude).stream().allMatch(name -> variable.length(name) == 1);
  }

  private List<String> spatial(NetcdfVariable other) {
    return coordinates.spatial(other).toList();
  }
}
