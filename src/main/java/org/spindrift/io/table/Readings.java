package org.spindrift.io.table;

import static org.spindrift.settings.TextValues.quoted;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.spindrift.io.time.TimeBase;
import org.spindrift.settings.InputException;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.Unit;
import org.spindrift.settings.Unit.Conversion;

/**
 * The rows that were read from one source, in any order. Times may repeat.
 *
 * @param times microseconds since 1970 for dates, and otherwise numbers in {@link
 *     org.spindrift.settings.TextValues#orderOf} form
 * @param values row after row, with NaN for what is missing
 * @param variances like the values, with NaN for the sensor's own; empty if none has one
 * @param withheld the indices of the values that the source itself keeps from the methods
 * @param columns for a long table, whose rows have one value each, the column of that value;
 *     otherwise empty
 */
public record Readings(
    TimeBase base,
    long[] times,
    double[] values,
    double[] variances,
    BitSet withheld,
    int[] columns,
    GroupNames groups,
    Origin origin) {
  /** Each row's index among the names of the groups; no codes if the rows have no groups. */
  public record GroupNames(List<String> names, int[] codes) {
    public static final GroupNames NONE = new GroupNames(List.of(), new int[0]);
  }

  /**
   * Where the values came from.
   *
   * @param format in words
   * @param columns a name for each column, or one for all
   * @param units one for each name, empty where the file has none
   * @param filtered how many values a quality filter made missing
   * @param place the file of a row, and its line if it has one, for messages
   * @param file a number that the rows of one file share, and no others have
   * @param index where a value is in a grid's variable, to follow its place
   */
  public record Origin(
      String format,
      List<String> columns,
      List<String> units,
      long filtered,
      IntFunction<String> place,
      IntUnaryOperator file,
      IntFunction<String> index) {
    /** For a table, whose row and column say where a value is. */
    public Origin(
        String format,
        List<String> columns,
        List<String> units,
        long filtered,
        IntFunction<String> place,
        IntUnaryOperator file) {
      this(format, columns, units, filtered, place, file, at -> "");
    }
  }

  /** The same values, with each column a group of its own. Every group has every time. */
  public Readings byColumn() {
    int size = rowSize();
    int width = width();
    // A long table is followed by a missing value for each time and column that it lacks.
    long[] distinct = Arrays.stream(times, 0, columns.length).sorted().distinct().toArray();
    if ((long) distinct.length * width > TableLimits.values()) {
      throw new InputException(origin.place.apply(rows() - 1) + ": " + TableLimits.tooManyValues());
    }
    BitSet absent = new BitSet();
    absent.set(0, distinct.length * width);
    for (int row = 0; row < columns.length; row++) {
      absent.clear(Arrays.binarySearch(distinct, times[row]) * width + columns[row]);
    }
    int[] added = absent.stream().toArray();
    int given = values.length;
    long[] spread = new long[given + added.length];
    int[] codes = new int[spread.length];
    Arrays.setAll(
        spread, at -> at < given ? times[at / size] : distinct[added[at - given] / width]);
    Arrays.setAll(codes, at -> at < given ? column(at) : added[at - given] % width);
    IntUnaryOperator sourceRow = at -> Math.min(at / size, rows() - 1);
    return new Readings(
        base,
        spread,
        padded(values, spread.length),
        variances.length == 0 ? variances : padded(variances, spread.length),
        withheld,
        new int[0],
        new GroupNames(origin.columns, codes),
        new Origin(
            origin.format,
            List.of("value"),
            List.of(commonUnit()),
            origin.filtered,
            at -> origin.place.apply(sourceRow.applyAsInt(at)),
            sourceRow.andThen(origin.file)));
  }

  /** The values and their own errors in other units: by one conversion, or one for each column. */
  public Readings converted(List<Conversion> conversions) {
    IntFunction<Conversion> ofValue = at -> conversions.get(column(at) % conversions.size());
    double[] newValues = new double[values.length];
    double[] newVariances = new double[variances.length];
    Arrays.setAll(newValues, at -> ofValue.apply(at).apply(values[at]));
    Arrays.setAll(newVariances, at -> Math.pow(ofValue.apply(at).factor(), 2) * variances[at]);
    return new Readings(base, times, newValues, newVariances, withheld, columns, groups, origin);
  }

  /** The columns share a model and a prior, so they cannot be in different units. */
  private String commonUnit() {
    int first = -1;
    for (int column = 0; column < origin.units.size(); column++) {
      String unit = origin.units.get(column);
      if (first < 0 && !unit.isEmpty() && Unit.parse(unit).isPresent()) {
        first = column;
      } else if (first >= 0
          && !unit.equals(origin.units.get(first))
          && Unit.parse(unit).isPresent()
          && !Unit.isSame(unit, origin.units.get(first))) {
        InputWarnings.add(
            "%s: the columns %s and %s are in %s and %s, and group-by = columns gives them one"
                + " model and one prior; no unit is converted, so give each unit an experiment of"
                + " its own.",
            origin.place.apply(0),
            quoted(origin.columns.get(first)),
            quoted(origin.columns.get(column)),
            quoted(origin.units.get(first)),
            quoted(unit));
        return "";
      }
    }
    return origin.units.get(Math.max(first, 0));
  }

  private static double[] padded(double[] numbers, int size) {
    double[] longer = size == numbers.length ? numbers : Arrays.copyOf(numbers, size);
    Arrays.fill(longer, numbers.length, size, Double.NaN);
    return longer;
  }

  public boolean isDated() {
    return base.isDated();
  }

  public Readings withoutValues() {
    double[] none = padded(new double[0], values.length);
    return new Readings(base, times, none, new double[0], withheld, columns, groups, origin);
  }

  public Readings withTimes(TimeBase otherBase, long[] others) {
    return new Readings(otherBase, others, values, variances, withheld, columns, groups, origin);
  }

  /** The rows of each group, in order; all as one group if there are none. */
  public int[][] rowsByGroup() {
    int[] codes = groups.codes;
    if (codes.length == 0) {
      return new int[][] {IntStream.range(0, rows()).toArray()};
    }
    int[] counts = new int[groups.names.size()];
    for (int code : codes) {
      counts[code]++;
    }
    int[][] rows = new int[counts.length][];
    Arrays.setAll(rows, group -> new int[counts[group]]);
    for (int row = codes.length - 1; row >= 0; row--) {
      rows[codes[row]][--counts[codes[row]]] = row;
    }
    return rows;
  }

  public int rows() {
    return times.length;
  }

  /** The number of columns. */
  public int width() {
    return columns.length == 0 ? rowSize() : origin.columns.size();
  }

  /** The number of values in a row: the width, or 1 in a long table. */
  public int rowSize() {
    return values.length / times.length;
  }

  /** The own variance of the value with this index, or NaN. */
  public double variance(int at) {
    return variances.length == 0 ? Double.NaN : variances[at];
  }

  /** The column of the value with this index. */
  public int column(int at) {
    return columns.length == 0 ? at % rowSize() : columns[at];
  }
}
