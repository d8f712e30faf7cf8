package org.spindrift.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Section;

/**
 * A table whose rows belong to model times, such as a forcing or a matrix that changes.
 *
 * @param times strictly increasing
 * @param rows one for each time
 * @param source where a row came from, for error messages
 */
public record TimeTable(double[] times, double[][] rows, IntFunction<String> source) {
  /** Puts rows in order of time. Of rows with equal times, the last is kept. */
  public static TimeTable sorted(double[] times, double[][] rows) {
    SortedMap<Double, double[]> byTime = new TreeMap<>();
    for (int row = 0; row < times.length; row++) {
      byTime.put(times[row], rows[row]);
    }
    return new TimeTable(
        byTime.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
        byTime.values().toArray(double[][]::new),
        row -> "row " + (row + 1));
  }

  /** Splits a row-major array into the rows of a matrix. */
  public static double[][] split(double[] values, int width) {
    double[][] rows = new double[values.length / width][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(values, i * width, (i + 1) * width));
    return rows;
  }

  public int width() {
    return rows[0].length;
  }

  public Timeline timeline() {
    return new Timeline(times);
  }

  /** Converts each row. An IllegalArgumentException is reported at that row's source. */
  public <T> List<T> map(Function<double[], T> conversion) {
    List<T> values = new ArrayList<>();
    for (double[] row : rows) {
      try {
        values.add(conversion.apply(row));
      } catch (IllegalArgumentException e) {
        throw new InputException(source.apply(values.size()) + ": " + e.getMessage());
      }
    }
    return values;
  }

  /** Refuses any other number of columns than these, at the section that names the table. */
  public void requireWidth(Section section, String wanted, long... widths) {
    boolean fits = Arrays.stream(widths).anyMatch(width -> width == width());
    section.require(fits, "columns", "gives %d columns; choose %s", width(), wanted);
  }
}
