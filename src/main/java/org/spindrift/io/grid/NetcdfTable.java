package org.spindrift.io.grid;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.spindrift.io.grid.NetcdfVariable.baseName;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.SeekableFile;
import org.spindrift.io.grid.NetcdfVariable.NetcdfAttribute;
import org.spindrift.settings.InputWarnings;

/**
 * A NetCDF file as a table, for series and for CF's discrete sampling geometries (chapter 9). It
 * has a row for each element of the chosen variables. Its columns are all the variables that have
 * one value for each row, and the dimensions, which stand for the names of their indices.
 */
public final class NetcdfTable implements AutoCloseable {
  /** The column of valid times, unless the user names another. */
  public static final String TIME = "time";

  /** The column of a forecast's reference times, where the file calls them time. */
  private static final String REFERENCE_TIME = "reference_time";

  private static final String FEATURES = "featureType";

  private final NetcdfFile file;
  private final RowDimensions dimensions;
  private final Coordinates coordinates;
  private final SeriesLabels labels;
  private final Map<String, NetcdfVariable> columns = new LinkedHashMap<>();

  /**
   * A column that tells apart the rows of one time, as their station or their level does.
   *
   * @param labels its distinct entries, in the file's order
   * @param isVertical whether they are levels
   */
  public record Series(String column, List<String> labels, boolean isVertical) {}

  private NetcdfTable(NetcdfFile file, List<String> variables, CoordinateNames names) {
    this.file = file;
    if (variables.isEmpty()) {
      throw file.error("it is NetCDF; set variable or columns from %s", file.dataVariables());
    }
    NetcdfVariable main =
        Collections.max(
            variables.stream().map(file::variable).toList(),
            Comparator.comparingDouble(NetcdfVariable::size)
                .thenComparingInt(each -> each.shape().length));
    dimensions = new RowDimensions(main);
    coordinates = new Coordinates(file, main, dimensions.names(), names);
    Optional<LatLonCoordinates.Pair> position =
        names.latitude().isEmpty() && names.longitude().isEmpty()
            ? Optional.empty()
            : Optional.of(new LatLonCoordinates(coordinates).require());
    Optional<NetcdfVariable> time = findTime();
    labels = new SeriesLabels(dimensions, coordinates, time);
    List<NetcdfVariable> fitting = file.variables.stream().filter(dimensions::fits).toList();
    fitting.forEach(each -> columns.put(each.name(), each));
    fitting.stream()
        .filter(coordinates::isNearest)
        .forEach(each -> columns.put(baseName(each.name()), each));
    for (String name : variables) {
      if (!dimensions.fits(file.variable(name))) {
        throw file.error(
            "%s and %s lie on different dimensions; give each a sensor of its own",
            main, file.variable(name));
      }
      columns.put(name, file.variable(name));
    }
    for (String dimension : dimensions.names()) {
      if (!coordinates.timeDimensions().contains(dimension)) {
        columns.computeIfAbsent(baseName(dimension), any -> labels.of(dimension));
      }
    }
    position.ifPresent(
        inDegrees -> {
          columns.replace(names.latitude(), inDegrees.latitude());
          columns.replace(names.longitude(), inDegrees.longitude());
        });
    if (names.time().isEmpty()) {
      NetcdfVariable displaced = columns.get(TIME);
      if (displaced != null && AxisRole.REFERENCE_TIME.matches(displaced)) {
        columns.putIfAbsent(REFERENCE_TIME, displaced);
      }
      columns.keySet().removeIf(name -> name.equalsIgnoreCase(TIME));
      time.ifPresent(found -> columns.put(TIME, found));
    }
  }

  public static NetcdfTable open(Location location, List<String> variables, CoordinateNames names) {
    NetcdfFile file = NetcdfFile.open(location);
    try {
      return new NetcdfTable(file, variables, names);
    } catch (RuntimeException e) {
      file.close();
      throw e;
    }
  }

  /** By its first bytes. The only folder that is read as one file is a Zarr store. */
  public static boolean isNetcdf(Location location) {
    if (location.isFolder()) {
      return true;
    }
    try (SeekableFile bytes = new SeekableFile(location)) {
      String start = ISO_8859_1.decode(bytes.read(0, (int) Math.min(4, bytes.size()))).toString();
      return start.matches("CDF[\1\2\5]|\211HDF")
          || (start.equals("PK\3\4") && ZarrFile.isInArchive(location));
    }
  }

  /** The name of a file's format, for the check command. */
  public static String formatOf(Location location) {
    if (location.isFolder()) {
      return "Zarr";
    }
    try (SeekableFile bytes = new SeekableFile(location)) {
      return bytes.read(0, 1).get() == 'P' ? "Zarr" : "NetCDF";
    }
  }

  /** Whether a variable's latitude and longitude make rows and columns of cells. */
  public static boolean isGrid(Location location, String name, CoordinateNames names) {
    try (NetcdfFile file = NetcdfFile.open(location)) {
      NetcdfVariable variable = Gathering.expand(file.variable(name));
      Coordinates coordinates = new Coordinates(file, variable, variable.dimensions(), names);
      if (variable.shape().length < 2) {
        return false;
      }
      // The places along several trajectories also fill two dimensions.
      boolean hasFeatures =
          file.variables.stream().anyMatch(SeriesLabels::isId)
              || file.globalAttributes.containsKey(FEATURES);
      return new LatLonCoordinates(coordinates)
          .find()
          .filter(position -> Axes.plane(coordinates, position).size() == 2)
          .filter(
              position ->
                  !hasFeatures
                      || position.latitude().shape().length < 2
                      || !coordinates.timeDimensions().isEmpty())
          .isPresent();
    }
  }

  public int rows() {
    return dimensions.rows;
  }

  public List<String> names() {
    return List.copyOf(columns.keySet());
  }

  public String units(String column) {
    return variable(column).text("units");
  }

  /** Unless dates are wanted, times stay the numbers that the file holds. */
  public NetcdfColumn read(String column, boolean wantsDates) {
    return dimensions.read(variable(column), wantsDates);
  }

  private NetcdfVariable variable(String column) {
    return Objects.requireNonNull(columns.get(column));
  }

  /** Whether the rows have a latitude and a longitude. */
  public boolean hasPosition() {
    return new LatLonCoordinates(coordinates).find().isPresent();
  }

  /** Whether latitude and longitude each have a dimension of their own, as on a regular grid. */
  public boolean hasAxes() {
    return new LatLonCoordinates(coordinates)
        .find()
        .filter(each -> each.latitude().shape().length == 1 && each.longitude().shape().length == 1)
        .filter(each -> !each.latitude().dimensions().equals(each.longitude().dimensions()))
        .isPresent();
  }

  /**
   * The columns that place each row, as they are named or found; the depth may be empty. Throws if
   * several values along a dimension share their time and place, as an ensemble's members do.
   */
  public CoordinateNames places() {
    LatLonCoordinates.Pair position = new LatLonCoordinates(coordinates).require();
    NetcdfVariable main = coordinates.variable;
    Optional<NetcdfVariable> depth = coordinates.vertical(each -> !each.name().equals(main.name()));
    List<NetcdfVariable> placing =
        Stream.of(
                Optional.of(position.latitude()),
                Optional.of(position.longitude()),
                depth,
                labels.time())
            .flatMap(Optional::stream)
            .toList();
    for (String dimension : main.shape().length > 1 ? main.dimensions() : List.<String>of()) {
      if (main.length(dimension) > 1
          && placing.stream().allMatch(each -> each.axis(dimension) < 0)) {
        throw file.error(
            "%s has several values at one time and place, along %s; set depth or time to the"
                + " variable that tells them apart",
            main, dimension);
      }
    }
    CoordinateNames named = coordinates.names;
    return new CoordinateNames(
        named.time(),
        position.latitude().name(),
        position.longitude().name(),
        named.depth().isEmpty() ? depth.map(NetcdfVariable::name).orElse("") : named.depth());
  }

  /** What still tells apart the rows of one time, once these columns have been accounted for. */
  public List<Series> series(Collection<String> accounted) {
    List<NetcdfVariable> known =
        names().stream()
            .filter(name -> accounted.stream().anyMatch(name::equalsIgnoreCase))
            .map(this::variable)
            .toList();
    List<NetcdfVariable> found = labels.beside(known);
    NetcdfAttribute type = file.globalAttributes.getOrDefault(FEATURES, NetcdfAttribute.ABSENT);
    if (type.text().equalsIgnoreCase("point") && known.isEmpty() && found.isEmpty()) {
      InputWarnings.add(
          "%s holds scattered points, which are read as one series whatever their places; set"
              + " group-by to keep them apart.",
          coordinates.variable);
    }
    return found.stream()
        .map(
            each ->
                new Series(
                    each.equals(columns.get(REFERENCE_TIME)) ? REFERENCE_TIME : each.name(),
                    labels.entries(each),
                    SeriesLabels.isVertical(each)))
        .toList();
  }

  private Optional<NetcdfVariable> findTime() {
    return coordinates
        .resolve(coordinates.names.time())
        .filter(NetcdfVariable::isText)
        .or(() -> new ValidTime(coordinates, this::isWholeTime).find())
        .or(this::textTime);
  }

  /** A day or a month without units is only a part of a date. */
  private boolean isWholeTime(NetcdfVariable time) {
    return time.isCoordinateVariable()
        || time.lowerText("units").contains(" since ")
        || !time.name().matches("(?i)(.*/)?(day|month)");
  }

  /** Times that are written out, as 2020-03-04T12:00. */
  private Optional<NetcdfVariable> textTime() {
    return file.variables.stream()
        .filter(each -> each.isText() && dimensions.fits(each) && coordinates.isAttached(each))
        .filter(each -> AxisRole.TIME.matches(each) || each.name().matches("(?i)date_?time"))
        .findFirst();
  }

  @Override
  public void close() {
    file.close();
  }
}
