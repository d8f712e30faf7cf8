package org.spindrift.io.table;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.apache.commons.lang3.ArrayUtils;

/**
 * The values of a series that a wide gap parts from all the rest, as it does a logger's code for a
 * fault. The rest is described by its distinct values, so neither a code in most of the rows nor
 * the zeros of dry days change the verdict. The heavier its tail, the wider the gap must be.
 *
 * @param least the least of the rest, as {@code most} is the greatest
 */
public record Outliers(double least, double most) {
  /** A longer series is described by a sample of this size, and by its extremes. */
  private static final int SAMPLE = 1024;

  /** More distinct values than this beyond a gap are another regime, and no fault. */
  private static final int MAX_FAR = 32;

  /** With fewer distinct values than this, the rest says nothing of its tail. */
  private static final int MIN_FOR_TAIL = 8;

  /**
   * Empty if no value is far from the rest. NaN is passed over.
   *
   * @param series how many such series are examined: the more, the wider the widest honest gap
   */
  public static Optional<Outliers> find(int size, IntToDoubleFunction values, int series) {
    double margin = Math.sqrt(series);
    double[] drawn = new double[Math.min(size, SAMPLE)];
    // The multiplier is a prime above any size, and spreads the sample over every season.
    Arrays.setAll(
        drawn, i -> values.applyAsDouble(size <= SAMPLE ? i : (int) (i * 2_654_435_761L % size)));
    double[] sample = sortedDistinct(drawn);
    if (size <= SAMPLE) {
      return among(sample, margin, size, values);
    }
    // Further values only narrow the gaps, so the extremes alone clear most series.
    boolean isClear =
        sample.length > 2 * MAX_FAR
            && among(withExtremes(sample, size, values), margin, size, values).isEmpty();
    return isClear
        ? Optional.empty()
        : among(withTails(sample, size, values), margin, size, values);
  }

  private static Optional<Outliers> among(
      double[] rising, double margin, int size, IntToDoubleFunction values) {
    if (rising.length < 2) {
      return Optional.empty();
    }
    double[] negated = new double[rising.length];
    Arrays.setAll(negated, i -> -rising[rising.length - 1 - i]);
    int high = new Tail(rising, 1, margin, size, values).lastOfRest();
    int low = rising.length - 1 - new Tail(negated, -1, margin, size, values).lastOfRest();
    return low > high || high - low + 1 == rising.length
        ? Optional.empty()
        : Optional.of(new Outliers(rising[low], rising[high]));
  }

  /** Whether a file may hold this code as the nearest float, as it does -99.9 and 1e36. */
  public static boolean mayBeRounded(double code) {
    return code != Math.rint(code) || Math.abs(code) >= 1e15;
  }

  /** The digits that the key missing must have, which for a float are the shortest. */
  public static String digits(double value) {
    boolean isFloat = mayBeRounded(value) && value == (float) value;
    String shortest = isFloat ? Float.toString((float) value) : Double.toString(value);
    BigDecimal number = new BigDecimal(shortest).stripTrailingZeros();
    return Math.abs(value) < 1e15 && (value == 0 || Math.abs(value) > 1e-6)
        ? number.toPlainString()
        : number.toString().replace("E+", "E").replace('E', 'e');
  }

  public boolean includes(double value) {
    return value < least || value > most;
  }

  private static double[] withExtremes(double[] sample, int size, IntToDoubleFunction values) {
    double least = sample[0];
    double most = sample[0];
    for (int i = 0; i < size; i++) {
      double value = values.applyAsDouble(i);
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    return sortedDistinct(ArrayUtils.addAll(sample, least, most));
  }

  private static double[] withTails(double[] sample, int size, IntToDoubleFunction values) {
    boolean isRich = sample.length > 2 * MAX_FAR;
    double low = isRich ? sample[MAX_FAR] : Double.POSITIVE_INFINITY;
    double high = isRich ? sample[sample.length - 1 - MAX_FAR] : Double.NEGATIVE_INFINITY;
    DoubleStream.Builder outer = DoubleStream.builder();
    double previous = Double.NaN;
    for (int i = 0; i < size; i++) {
      double value = values.applyAsDouble(i);
      if (value != previous
          && (value < low || value > high)
          && Arrays.binarySearch(sample, value) < 0) {
        outer.add(value);
      }
      previous = value;
    }
    double[] others = sortedDistinct(outer.build().toArray());
    int ends = Math.min(others.length, MAX_FAR + 1);
    double[] all = Arrays.copyOf(sample, sample.length + 2 * ends);
    System.arraycopy(others, 0, all, sample.length, ends);
    System.arraycopy(others, others.length - ends, all, sample.length + ends, ends);
    return sortedDistinct(all);
  }

  private static double[] sortedDistinct(double[] values) {
    Arrays.sort(values);
    int count = 0;
    for (double value : values) {
      if (!Double.isNaN(value) && (count == 0 || value != values[count - 1])) {
        values[count++] = value;
      }
    }
    return Arrays.copyOf(values, count);
  }

  /** The upper end of a series times a sign, whose distinct values are {@code rising}. */
  private record Tail(
      double[] rising, int sign, double margin, int size, IntToDoubleFunction values) {
    int lastOfRest() {
      int mostFar = Math.min(MAX_FAR, Math.max(3, rising.length / 10));
      int last = Math.max(rising.length - 1 - mostFar, (rising.length - 1) / 2);
      while (last + 1 < rising.length
          && !(last + 1 < MIN_FOR_TAIL ? isFarFromFew(last) : isFarFromMany(last))) {
        last++;
      }
      return last;
    }

    /** Compares how far the next value and the last of the rest lie from the median. */
    private boolean isFarFromMany(int last) {
      double median = rising[last / 2];
      double reach = rising[last] - median;
      double next = rising[last + 1];
      double ratio = (next - median) / reach;
      if (!(ratio > 2)) {
        return false;
      }
      // In a Pareto tail, m equal values at r times the next are as unlikely as one at r^m.
      double evidence = Math.pow(ratio, count(next));
      if (rising[last] <= 0 && next > 0) {
        return evidence > 5 * Math.sqrt(margin);
      }
      double spread = rising[last - last / 4] - rising[last / 4];
      double heaviness = reach / spread;
      // A short record, above all of rain or of cases, may hold one event that dwarfs the others.
      boolean isAmount = rising[last / 4] >= 0 && spread > median / 2;
      double limit = Math.max((isAmount ? 1000.0 : 400) / last, 3 * heaviness * heaviness);
      return ratio > 5 && evidence > margin * Math.min(500, Math.max(15, limit));
    }

    /** The gap must be wide both for the spread of the rest and for its magnitude. */
    private boolean isFarFromFew(int last) {
      double edge = rising[last];
      double next = rising[last + 1];
      double gap = next - edge;
      double magnitude = Math.abs(edge);
      if (last == 0 && edge == 0) {
        // Zeros give no scale, and an amount may be as large as its unit is small.
        return gap > (sign > 0 ? 1e15 : 1000);
      }
      double spread = last > 0 ? edge - rising[last / 2] : Math.min(magnitude, 10);
      boolean isAmount = rising[0] >= 0 && rising[0] < edge / 2;
      double factor = edge <= 0 && next > 0 ? 5 : !isAmount ? 300 : last > 1 ? 1000 : 10_000;
      return gap > 100 * margin * spread && gap > factor * magnitude;
    }

    private int count(double value) {
      int count = 0;
      for (int i = 0; i < size; i++) {
        count += sign * values.applyAsDouble(i) == value ? 1 : 0;
      }
      return count;
    }
  }
}
