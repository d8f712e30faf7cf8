package org.spindrift.io.table;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What one source gives: rows in any order, in which times may repeat.
 *
 * @param times microseconds since 1970 for dates, and otherwise numbers in {@link
 *     org.spindrift.settings.TextValues#orderOf} form
 * @param values row after row, with NaN for what is missing
 * @param variances like the values, with NaN for the sensor's own; empty if none has one
 * @param withheld places among the values that the source itself keeps from the methods
 */
public record Readings(
    boolean isDated,
    long[] times,
    double[] values,
    double[] variances,
    BitSet withheld,
    Labels groups,
    Origin origin) {
  /**
   * A name for each row.
   *
   * @param codes each row's place in the names; empty if the rows have none
   */
  public record Labels(List<String> names, int[] codes) {
    public static final Labels NONE = new Labels(List.of(), new int[0]);
  }

  /**
   * Where the values came from, for messages.
   *
   * @param format in words
   * @param columns a name for each value of a row, or one for all
   * @param units one for each name, empty where the file has none
   * @param filtered how many values a quality filter made missing
   * @param place the file of a row, and its line if it has one
   */
  public record Origin(
      String format,
      List<String> columns,
      List<String> units,
      long filtered,
      IntFunction<String> place) {}

  /** The same values, with each column a group of its own. */
  public Readings byColumn() {
    int width = width();
    long[] spread = new long[values.length];
    Arrays.setAll(spread, at -> times[at / width]);
    return new Readings(
        isDated,
        spread,
        values,
        variances,
        withheld,
        new Labels(
            origin.columns, IntStream.range(0, values.length).map(at -> at % width).toArray()),
        new Origin(
            origin.format,
            List.of("value"),
            Set.copyOf(origin.units).size() == 1 ? origin.units.subList(0, 1) : List.of(""),
            origin.filtered,
            row -> origin.place.apply(row / width)));
  }

  public int rows() {
    return times.length;
  }

  public int width() {
    return values.length / times.length;
  }
}
