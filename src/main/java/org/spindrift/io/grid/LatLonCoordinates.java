package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.grid.AxisRole.Evidence;
import org.spindrift.settings.InputWarnings;

/** Finds a variable's true latitude and longitude, in degrees north and east. */
final class LatLonCoordinates {
  private static final String ROTATED = "rotated_latitude_longitude";

  private final Coordinates coordinates;

  /** The variable's grid mappings (CF 5.6). */
  private final List<NetcdfVariable> mappings;

  private final boolean isMapped;

  /** A latitude and a longitude. */
  record Pair(NetcdfVariable latitude, NetcdfVariable longitude) {}

  LatLonCoordinates(Coordinates coordinates) {
    this.coordinates = coordinates;
    List<String> words = coordinates.variable.words("grid_mapping");
    mappings =
        Stream.concat(words.stream(), coordinates.variable.words("coordinates").stream())
            .flatMap(word -> coordinates.resolve(word.replace(":", "")).stream())
            .filter(each -> each.has("grid_mapping_name"))
            .toList();
    isMapped = mappings.stream().anyMatch(each -> !isNamed(each, "latitude_longitude"));
  }

  /** Empty if the variable lacks one of the two. */
  Optional<Pair> find() {
    Optional<NetcdfVariable> latitude = coordinate(AxisRole.LATITUDE);
    Optional<NetcdfVariable> longitude = coordinate(AxisRole.LONGITUDE);
    if (latitude.filter(each -> coordinates.isAttached(each) && !isRotated(each)).isEmpty()) {
      Optional<Pair> unrotated =
          unrotated(
              latitude.filter(LatLonCoordinates::isRotated),
              longitude.filter(LatLonCoordinates::isRotated));
      if (unrotated.isPresent()) {
        return unrotated;
      }
    } else if (isAxis(latitude.get())
        && coordinates.names.latitude().isEmpty()
        && mappings.stream().anyMatch(each -> isNamed(each, ROTATED))) {
      InputWarnings.add(
          "%s has the grid_mapping of a rotated pole, but %s is described as a true latitude, and"
              + " is taken for one; set latitude to it if it is, or give it the standard_name"
              + " grid_latitude.",
          coordinates.variable, latitude.get());
    }
    return latitude.flatMap(
        north -> longitude.map(east -> new Pair(inDegrees(north, 0), inDegrees(east, meridian()))));
  }

  /** Throws, and names what is missing, unless the variable has both. */
  Pair require() {
    return find()
        .orElseThrow(
            () -> {
              boolean hasLatitude = coordinate(AxisRole.LATITUDE).isPresent();
              boolean isOnMap = isMapped || mapAxis("grid_latitude", "y").isPresent();
              return coordinates.file.error(
                  "%s has no %s%s; it needs a coordinate on its dimensions with the units %s, or"
                      + " one that the key %2$s names",
                  coordinates.variable,
                  hasLatitude ? "longitude" : "latitude",
                  isOnMap
                      ? ", only the axes of a projection or of a rotated pole that no grid_mapping"
                          + " places"
                      : "",
                  hasLatitude ? "degrees_east" : "degrees_north");
            });
  }

  private Optional<NetcdfVariable> coordinate(AxisRole role) {
    CoordinateNames names = coordinates.names;
    String name = role == AxisRole.LATITUDE ? names.latitude() : names.longitude();
    if (!name.isEmpty()) {
      NetcdfVariable named = coordinates.named(role, name);
      if (!coordinates.fits(named) || named.lowerText("units").matches(VerticalAxis.UNITS)) {
        throw coordinates.file.error(
            "%s is not an angle on the dimensions of %s; set %s to a variable that is",
            named, coordinates.variable, role.key());
      }
      return Optional.of(named);
    }
    Stream<NetcdfVariable> found =
        coordinates
            .candidates(role)
            .filter(each -> coordinates.spatial(each).count() <= 2)
            .filter(
                each ->
                    !isMapped
                        || !isAxis(each)
                        || (role.evidence(each).isDeclared() && !isRotated(each)));
    // An axis of a mapped grid is true only where nothing else is.
    return coordinates.best(
        role,
        found,
        Comparator.comparing((NetcdfVariable each) -> coordinates.spatial(each).findAny().isEmpty())
            .thenComparing(each -> isMapped && isAxis(each))
            .thenComparingInt(each -> rank(role, each)));
  }

  /** Attributes outrank names. An unlisted field in "degrees north" may be a wind's direction. */
  private int rank(AxisRole role, NetcdfVariable candidate) {
    Evidence evidence = role.evidence(candidate);
    boolean mayBeData =
        !coordinates.isTied(candidate)
            && evidence != Evidence.STANDARD_NAME
            && (candidate.has("standard_name")
                || coordinates.spatial(candidate).count() < candidate.shape().length);
    if (evidence.isDeclared() && !mayBeData) {
      return 0;
    }
    if (coordinates.isTied(candidate)) {
      return coordinates.distance(candidate) == 1 ? 1 : 2;
    }
    return role.isUsualName(candidate.name()) ? 3 : 4;
  }

  private boolean isAxis(NetcdfVariable candidate) {
    return coordinates.distance(candidate) == 0;
  }

  private static boolean isRotated(NetcdfVariable angle) {
    return angle.lowerText("standard_name").startsWith("grid_l")
        || (angle.isCoordinateVariable()
            && (angle.name().matches("(.*/)?rl(at|on)")
                || angle.lowerText("long_name").matches(".*\\brotated\\b.*")));
  }

  private static boolean isNamed(NetcdfVariable mapping, String name) {
    return mapping.lowerText("grid_mapping_name").equals(name);
  }

  private double meridian() {
    return mappings.stream()
        .flatMapToDouble(
            each -> Arrays.stream(each.attribute("longitude_of_prime_meridian").numbers()))
        .findFirst()
        .orElse(0);
  }

  private static NetcdfVariable inDegrees(NetcdfVariable angle, double shift) {
    String units = angle.lowerText("units");
    double factor =
        (units.startsWith("rad") ? 180 / Math.PI : 1) * (units.matches(".*(south|west)") ? -1 : 1);
    if (factor == 1 && shift == 0) {
      return angle;
    }
    double[] degrees = angle.values();
    for (int i = 0; i < degrees.length; i++) {
      degrees[i] = degrees[i] * factor + shift;
      // As a float, half of pi lies beyond the pole.
      if (Math.abs(Math.abs(degrees[i]) - 90) < Mesh.TOLERANCE) {
        degrees[i] = Math.copySign(90, degrees[i]);
      }
    }
    return DerivedFile.of(angle, angle.dimensions(), angle.shape(), degrees);
  }

  private Optional<NetcdfVariable> mapAxis(String standardName, String axis) {
    String usualName = standardName.equals("grid_latitude") ? "r?lat(itude)?" : "r?lon(gitude)?";
    return coordinates
        .file
        .numericVariables()
        .filter(each -> coordinates.fits(each) && coordinates.isTied(each))
        .filter(
            each ->
                each.lowerText("standard_name").equals(standardName)
                    || (isMapped
                        && isAxis(each)
                        && (each.lowerText("axis").equals(axis)
                            || each.name().matches("(?i)(.*/)?" + usualName))))
        .findFirst();
  }

  /** The true places of a rotated pole's axes (CF appendix F), which a user may have named. */
  private Optional<Pair> unrotated(
      Optional<NetcdfVariable> latitude, Optional<NetcdfVariable> longitude) {
    // Some tools keep the mapping, and drop the attribute that refers to it.
    List<NetcdfVariable> poles =
        (mappings.isEmpty() ? coordinates.file.variables : mappings)
            .stream().filter(each -> isNamed(each, ROTATED)).toList();
    Optional<NetcdfVariable> rows = latitude.or(() -> mapAxis("grid_latitude", "y"));
    Optional<NetcdfVariable> columns = longitude.or(() -> mapAxis("grid_longitude", "x"));
    if (poles.size() != 1 || rows.isEmpty() || columns.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        RotatedPole.of(poles.get(0))
            .unrotate(inDegrees(rows.get(), 0), inDegrees(columns.get(), 0)));
  }
}
