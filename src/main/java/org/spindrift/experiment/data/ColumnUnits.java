package org.spindrift.experiment.data;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.spindrift.io.table.Readings;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** The unit of each of a sensor's columns: by its key, by its files, or by the column's name. */
public record ColumnUnits(Section sensor, Readings readings) {
  public static final Key KEY =
      Key.optional(
          "units",
          "as the files state",
          "the unit of the values and their errors, or a list with one for each column; none"
              + " takes the numbers as they stand");

  /** Neither temp_5_cm nor slope_m_per_km ends with its own unit. */
  private static final Pattern SUFFIX =
      Pattern.compile(
          "(?<![0-9]|per|_m)[_"
              + " .]((?i:(?:deg(?:rees?)?_?|°)[CKF]|kelvin|celsius|fahrenheit|[hk]?Pa|mbar"
              + "|(?:[mck]?m|m3|ft)[_/](?:per_)?(?:s|h|hr|d|day)|mps|mph|kmh|kph|kts?|knots|cfs|[mck]m|ft)|[KCm])$|(?i:temp|sst|^t).*[_"
              + " .]([kcfF])$|[Tt]emp([KCF])$");

  private static final int MAX_NAME_LENGTH = 200;
  private static final int VALUES_SAMPLED = 9;

  /** The number of columns. A grid's variable is one, and so are the columns of group-by. */
  public int size() {
    return readings.origin().columns().size();
  }

  public boolean isSetByKey() {
    return sensor.has(KEY.name());
  }

  /** A unit for each column; empty where none is stated. */
  public List<String> all() {
    if (!isSetByKey()) {
      return IntStream.range(0, size()).mapToObj(this::ofFile).toList();
    }
    List<String> units = sensor.texts(KEY.name());
    sensor.expect(
        units.size() == 1 || units.size() == size(),
        KEY.name(),
        "one unit, or a list of %d, one for each column".formatted(size()));
    return IntStream.range(0, size())
        .mapToObj(column -> units.get(column % units.size()))
        .map(unit -> unit.equals("none") ? "" : unit)
        .toList();
  }

  private String ofFile(int column) {
    String stated = readings.origin().units().get(column);
    return stated.isEmpty() ? ofName(readings.origin().columns().get(column)) : stated;
  }

  private static String ofName(String name) {
    Matcher suffix = SUFFIX.matcher(name);
    if (name.length() > MAX_NAME_LENGTH || !suffix.find()) {
      return "";
    }
    return suffix.group(1) == null
        ? name.substring(name.length() - 1).toUpperCase(Locale.ROOT)
        : suffix.group(1).replaceFirst("(?i)_(?:per_)?(?=(?:s|h|hr|d|day)$)", "/");
  }

  /** Whether the unit is more than the end of a name, which may mean something else. */
  public boolean isCertain(int column) {
    return isSetByKey() || !readings.origin().units().get(column).isEmpty();
  }

  /** The column for a message, with its unit as a heading has it. */
  public String label(int column, String unit) {
    String name = readings.origin().columns().get(column);
    boolean hasUnit = name.endsWith(unit + ")") || name.endsWith(unit + "]");
    return TextValues.quoted(hasUnit ? name : name + " (" + unit + ")");
  }

  /** The median of the column's first values; NaN if it has none. */
  public double typicalValue(int column) {
    double[] values = readings.values();
    boolean isWide = readings.rowSize() == size();
    double[] first =
        IntStream.iterate(
                isWide ? column : 0, at -> at < values.length, at -> at + (isWide ? size() : 1))
            .filter(
                at -> !Double.isNaN(values[at]) && (size() == 1 || readings.column(at) == column))
            .limit(VALUES_SAMPLED)
            .mapToDouble(at -> values[at])
            .sorted()
            .toArray();
    return first.length == 0 ? Double.NaN : first[first.length / 2];
  }
}
