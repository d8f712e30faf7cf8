package org.spindrift.io.grid;

import static org.spindrift.settings.TextValues.quoted;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.spindrift.io.grid.AxisRole.Evidence;

/**
 * The variables that may be one variable's coordinates (CF chapter 5), and the choice among them.
 */
final class Coordinates {
  final NetcdfFile file;
  final NetcdfVariable variable;
  final CoordinateNames names;

  private final Collection<String> dimensions;
  private final List<String> listed;
  private final List<NetcdfVariable> candidates;
  private final List<String> timeDimensions;

  /** {@code dimensions} are the variable's own, and the instance dimensions of a ragged array. */
  Coordinates(
      NetcdfFile file,
      NetcdfVariable variable,
      Collection<String> dimensions,
      CoordinateNames names) {
    this.file = file;
    this.variable = variable;
    this.dimensions = dimensions;
    this.names = names;
    listed =
        variable.words("coordinates").stream()
            .flatMap(word -> resolve(word).stream())
            .map(NetcdfVariable::name)
            .toList();
    candidates =
        file.numericVariables()
            .filter(this::fits)
            .sorted(Comparator.comparingInt(this::distance))
            .toList();
    timeDimensions = dimensions.stream().filter(this::measuresTime).toList();
  }

  /** The variable that a word in an attribute or a key refers to. */
  Optional<NetcdfVariable> resolve(String word) {
    return file.resolve(variable.name(), word);
  }

  /** Whether the other variable has one value for each of this one's. */
  boolean fits(NetcdfVariable other) {
    return dimensions.containsAll(other.dimensions()) || other.size() == 1;
  }

  /** Whether CF ties it to the variable, by its dimension or by the coordinates attribute. */
  boolean isTied(NetcdfVariable other) {
    return distance(other) <= 1;
  }

  boolean isListed(NetcdfVariable other) {
    return listed.contains(other.name());
  }

  /** 0 for a coordinate variable, 1 for a listed one, and then by the groups that lie between. */
  int distance(NetcdfVariable other) {
    if (other.isCoordinateVariable()
        && isAttached(other)
        && (other.dimensions().contains(other.name()) || isNearest(other))) {
      return 0;
    }
    return isListed(other) ? 1 : isNearest(other) ? 2 : 3;
  }

  /** Whether its bare name means it, as seen from the variable's group. */
  boolean isNearest(NetcdfVariable other) {
    return resolve(NetcdfVariable.baseName(other.name()))
        .filter(found -> found.name().equals(other.name()))
        .isPresent();
  }

  /** Whether it shares a dimension with the variable, as a scalar does not. */
  boolean isAttached(NetcdfVariable other) {
    return other.dimensions().stream().anyMatch(dimensions::contains);
  }

  /** The dimensions along which a time, a reference time or a forecast period is the coordinate. */
  List<String> timeDimensions() {
    return timeDimensions;
  }

  /** The variable's dimensions, other than those of time, that the other one has. */
  Stream<String> spatial(NetcdfVariable other) {
    return other.dimensions().stream()
        .filter(name -> dimensions.contains(name) && !timeDimensions.contains(name));
  }

  private boolean measuresTime(String dimension) {
    Optional<NetcdfVariable> own = coordinateVariable(dimension);
    return Stream.of(AxisRole.TIME, AxisRole.REFERENCE_TIME, AxisRole.FORECAST_PERIOD)
            .anyMatch(role -> own.filter(role::matches).isPresent())
        || (own.isEmpty() && (AxisRole.TIME.isUsualName(dimension) || countsFrames(dimension)))
        || resolve(names.time()).filter(t -> t.dimensions().equals(List.of(dimension))).isPresent();
  }

  /** A dimension such as "record", with times along it. Those of a swath's lines are no frames. */
  private boolean countsFrames(String dimension) {
    return variable.shape().length > 2
        && variable.axis(dimension) == 0
        && candidates(AxisRole.TIME).anyMatch(each -> each.dimensions().equals(List.of(dimension)));
  }

  Optional<NetcdfVariable> coordinateVariable(String dimension) {
    return candidates.stream()
        .filter(each -> each.dimensions().equals(List.of(dimension)) && distance(each) == 0)
        .findFirst();
  }

  /** The candidates for a role, the nearest first. */
  Stream<NetcdfVariable> candidates(AxisRole role) {
    return candidates.stream().filter(role::matches);
  }

  /** The variable that a key names, which must exist. */
  NetcdfVariable named(AxisRole role, String name) {
    return resolve(name)
        .filter(found -> found.type() != NetcdfType.CHAR)
        .orElseThrow(
            () ->
                file.error(
                    "there is no variable of numbers called %s; set %s from %s",
                    quoted(name), role.key(), candidates.stream().limit(30).toList()));
  }

  /** The first in this order. Throws if nothing but chance would decide among different ones. */
  Optional<NetcdfVariable> best(
      AxisRole role, Stream<NetcdfVariable> found, Comparator<NetcdfVariable> order) {
    Comparator<NetcdfVariable> whole =
        order
            .thenComparingInt(this::distance)
            .thenComparing(role::evidence)
            .thenComparing(each -> !each.has("axis"))
            .thenComparing(each -> !role.isUsualName(each.name()));
    List<NetcdfVariable> sorted = found.sorted(whole).toList();
    if (sorted.size() > 1
        && !isTied(sorted.get(0))
        && whole.compare(sorted.get(0), sorted.get(1)) == 0
        && !Arrays.equals(sorted.get(0).values(), sorted.get(1).values())) {
      throw file.error(
          "either %s or %s may be the %s of %s; set %3$s to the one that is",
          sorted.get(0), sorted.get(1), role.key(), variable);
    }
    return sorted.stream().findFirst();
  }

  /** The vertical coordinate among those that pass the test. */
  Optional<NetcdfVariable> vertical(Predicate<NetcdfVariable> test) {
    AxisRole role = AxisRole.LEVEL;
    if (!names.depth().isEmpty()) {
      return Optional.of(named(role, names.depth())).filter(this::fits).filter(test);
    }
    // Any length may be in metres, so units alone do not make an unlisted variable a coordinate.
    return candidates(role)
        .filter(test)
        .filter(
            each ->
                isTied(each)
                    || (isAttached(each)
                        && (role.isUsualName(each.name())
                            || role.evidence(each) == Evidence.STANDARD_NAME)))
        .min(
            Comparator.comparing((NetcdfVariable each) -> !isTied(each))
                .thenComparing(each -> !role.evidence(each).isDeclared()));
  }
}
