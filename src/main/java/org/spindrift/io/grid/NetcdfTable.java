package org.spindrift.io.grid;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.spindrift.io.grid.NetcdfVariable.baseName;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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

  private static final String FEATURES = "featureType";
  private static final String STATION = "(?i)(.*/)?(station|site)(_?(id|name))?";
  private static final Set<String> SERIES_IDS = Set.of("timeseries_id", "trajectory_id");

  private final NetcdfFile file;
  private final RowDimensions dimensions;
  private final Coordinates coordinates;
  private final Optional<NetcdfVariable> time;
  private final Map<String, NetcdfVariable> columns = new LinkedHashMap<>();

  /** The dimensions of the variables of numbers. Any other last one counts characters. */
  private final Set<String> numericDimensions;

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
    if (!names.latitude().isEmpty() || !names.longitude().isEmpty()) {
      new Position(coordinates).require();
    }
    numericDimensions =
        file.numericVariables()
            .flatMap(each -> each.dimensions().stream())
            .collect(Collectors.toSet());
    boolean isText = coordinates.resolve(names.time()).filter(NetcdfTable::isText).isPresent();
    time =
        isText
            ? coordinates.resolve(names.time())
            : new ValidTime(coordinates, any -> true).find().or(this::textTime);
    List<NetcdfVariable> fitting = file.variables.stream().filter(this::fits).toList();
    fitting.forEach(each -> columns.put(each.name(), each));
    fitting.stream()
        .filter(coordinates::isNearest)
        .forEach(each -> columns.put(baseName(each.name()), each));
    for (String name : variables) {
      if (!fits(file.variable(name))) {
        throw file.error(
            "%s and %s lie on different dimensions; give each a sensor of its own",
            main, file.variable(name));
      }
      columns.put(name, file.variable(name));
    }
    for (String dimension : dimensions.names()) {
      if (!coordinates.timeDimensions().contains(dimension)) {
        columns.computeIfAbsent(baseName(dimension), any -> label(dimension));
      }
    }
    if (names.time().isEmpty()) {
      columns.keySet().removeIf(name -> name.matches("(?i)time"));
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
          file.variables.stream().anyMatch(each -> SERIES_IDS.contains(each.lowerText("cf_role")))
              || file.globalAttributes.containsKey(FEATURES);
      return new Position(coordinates)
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
    return read(variable(column), wantsDates);
  }

  private NetcdfColumn read(NetcdfVariable variable, boolean wantsDates) {
    int rank = rank(variable);
    return isText(variable)
        ? NetcdfColumn.ofTexts(variable, dimensions.elements(variable, rank), rank)
        : NetcdfColumn.ofNumbers(variable, dimensions.elements(variable, rank), wantsDates);
  }

  private NetcdfVariable variable(String column) {
    return Objects.requireNonNull(columns.get(column));
  }

  /** What still tells apart the rows of one time, once these columns have been accounted for. */
  public List<Series> series(Collection<String> accounted) {
    List<NetcdfVariable> known =
        names().stream()
            .filter(name -> accounted.stream().anyMatch(name::equalsIgnoreCase))
            .map(this::variable)
            .toList();
    Map<String, Series> found = new LinkedHashMap<>();
    for (String dimension : dimensions.names()) {
      if (!isAlongTime(dimension) && !isAccounted(dimension, known)) {
        found.put(dimension, series(baseName(dimension), label(dimension)));
      }
    }
    // A file of one station has its name as a scalar, and a flat table has it in every row.
    for (NetcdfVariable id : file.variables) {
      List<String> own = id.dimensions().subList(0, rank(id));
      if ((id.lowerText("cf_role").equals("timeseries_id") || id.name().matches(STATION))
          && fits(id)
          && own.stream().allMatch(name -> isAlongTime(name) || !dimensions.names().contains(name))
          && known.stream().noneMatch(each -> rank(each) <= own.size())) {
        found.putIfAbsent("", series(id.name(), id));
      }
    }
    NetcdfAttribute type = file.globalAttributes.getOrDefault(FEATURES, NetcdfAttribute.ABSENT);
    if (type.text().equalsIgnoreCase("point") && known.isEmpty() && found.isEmpty()) {
      InputWarnings.add(
          "%s holds scattered points, which are read as one series whatever their places; set"
              + " group-by to keep them apart.",
          coordinates.variable);
    }
    return new ArrayList<>(found.values());
  }

  /** {@code fallback} is the column of a label that is no variable of the file. */
  private Series series(String fallback, NetcdfVariable label) {
    boolean isStored = file.resolve("", label.name()).filter(label::equals).isPresent();
    return new Series(
        isStored ? label.name() : fallback, labels(label), AxisRole.LEVEL.matches(label));
  }

  private List<String> labels(NetcdfVariable variable) {
    NetcdfColumn column = read(variable, false);
    return IntStream.range(0, column.size())
        .mapToObj(column::label)
        .filter(text -> !text.isEmpty())
        .distinct()
        .toList();
  }

  /** A column that varies along several dimensions, as each station's depths do, names the last. */
  private boolean isAccounted(String dimension, List<NetcdfVariable> known) {
    return known.stream()
        .anyMatch(
            each ->
                each.axis(dimension) >= 0
                    && (rank(each) == 1 || !isInstanceDimension(dimension) || !isVertical(each)));
  }

  private boolean isVertical(NetcdfVariable variable) {
    return !isText(variable) && AxisRole.LEVEL.matches(variable);
  }

  /** Where each station has times of its own, they also vary along the dimension of stations. */
  private boolean isAlongTime(String dimension) {
    List<String> along =
        time.map(each -> each.dimensions().subList(0, rank(each)))
            .orElseGet(
                () ->
                    coordinates.timeDimensions().isEmpty()
                        ? coordinates.variable.dimensions().stream().limit(1).toList()
                        : coordinates.timeDimensions());
    if (along.size() < 2 || !along.contains(dimension)) {
      return along.contains(dimension);
    }
    return !along.stream()
        .filter(this::isInstanceDimension)
        .findFirst()
        .orElse(along.get(0))
        .equals(dimension);
  }

  private boolean isInstanceDimension(String dimension) {
    return along(dimension, each -> isSeriesId(each) || isText(each) || isLatitude(each))
        .findAny()
        .isPresent();
  }

  private static boolean isSeriesId(NetcdfVariable variable) {
    return SERIES_IDS.contains(variable.lowerText("cf_role"));
  }

  private static boolean isLatitude(NetcdfVariable variable) {
    return AxisRole.LATITUDE.matches(variable);
  }

  /** The variable that names a dimension's indices. Without one they are numbered from 1. */
  private NetcdfVariable label(String dimension) {
    int length = dimensions.length(dimension);
    Predicate<NetcdfVariable> isUnique = each -> labels(each).size() == length;
    return along(dimension, NetcdfTable::isSeriesId)
        .findFirst()
        .or(
            () ->
                along(dimension, each -> baseName(each.name()).equals(baseName(dimension)))
                    .findFirst())
        .or(
            () ->
                along(dimension, each -> isText(each) && mayNameInstances(each))
                    .filter(isUnique)
                    .findFirst())
        .or(
            () ->
                isInstanceDimension(dimension)
                    ? Optional.empty()
                    : coordinates.vertical(each -> each.axis(dimension) >= 0))
        .orElseGet(() -> numbering(dimension, length));
  }

  private boolean mayNameInstances(NetcdfVariable text) {
    return coordinates.isListed(text) || text.name().matches("(?i).*(name|id|code|label)s?");
  }

  private NetcdfVariable numbering(String dimension, int length) {
    NetcdfFile numbers =
        new DerivedFile(file, (slab, into) -> Arrays.setAll(into, i -> slab.from()[0] + i + 1));
    return new NetcdfVariable(
        numbers, dimension, List.of(dimension), new int[] {length}, NetcdfType.DOUBLE, Map.of());
  }

  /** The variables that have this dimension alone. */
  private Stream<NetcdfVariable> along(String dimension, Predicate<NetcdfVariable> test) {
    return file.variables.stream()
        .filter(each -> each.axis(dimension) == 0 && rank(each) == 1)
        .filter(test);
  }

  /** Times that are written out, as 2020-03-04T12:00. */
  private Optional<NetcdfVariable> textTime() {
    return file.variables.stream()
        .filter(each -> isText(each) && fits(each) && coordinates.isAttached(each))
        .filter(each -> AxisRole.TIME.matches(each) || each.name().matches("(?i)date_?time"))
        .findFirst();
  }

  private static boolean isText(NetcdfVariable variable) {
    return variable.type() == NetcdfType.CHAR;
  }

  /** The number of its dimensions, without one that counts the characters of each text. */
  private int rank(NetcdfVariable variable) {
    int rank = variable.shape().length;
    boolean countsCharacters =
        isText(variable)
            && rank > 0
            && !file.holdsStrings(variable)
            && !numericDimensions.contains(variable.dimensions().get(rank - 1));
    return countsCharacters ? rank - 1 : rank;
  }

  /** Whether it has one value for each row. */
  private boolean fits(NetcdfVariable variable) {
    return IntStream.range(0, rank(variable))
        .allMatch(
            d ->
                variable.shape()[d] == 1
                    || dimensions.names().contains(variable.dimensions().get(d)));
  }

  @Override
  public void close() {
    file.close();
  }
}
