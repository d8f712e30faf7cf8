package org.spindrift.method;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.statistics.Moments;

/**
 * How many later cycles a smoothed estimate waits for. Members carry their own past states for that
 * long, oldest first, and every analysis revises those too.
 *
 * @param cycles zero for a method that does not smooth
 */
public record Lag(int cycles) implements Serializable {
  public static final Lag NONE = new Lag(0);
  public static final Lag WHOLE_RECORD = new Lag(Integer.MAX_VALUE);

  /** How many past states are held in the cycle with this number. */
  public int held(int number) {
    return Math.min(cycles, number - 1);
  }

  /**
   * The past that a cycle holds, from the rows that the cycle before left: {@code size} rows of its
   * state, and then its own past. The rows are shared.
   */
  public double[][] past(double[][] rows, int size, int number) {
    if (held(number) == 0) {
      return new double[0][];
    }
    return Rows.stack(
        Arrays.copyOfRange(rows, rows.length - (held(number) - 1) * size, rows.length),
        Arrays.copyOf(rows, size));
  }

  /** How many estimates are final after a cycle. After the last, all are, and its own too. */
  public int ripe(Cycle.Place place) {
    int held = held(place.number());
    if (cycles == 0 || place.isBeyond()) {
      return 0;
    }
    return place.isLast() ? held + 1 : held == cycles ? 1 : 0;
  }

  /** The final estimates, each worked out when it is read. {@code past} counts from the oldest. */
  public List<Moments> smoothed(
      Cycle.Place place, IntFunction<Moments> past, Supplier<Moments> analysis) {
    int ripe = ripe(place);
    int held = held(place.number());
    return ripe == 0
        ? List.of()
        : new AbstractList<>() {
          @Override
          public Moments get(int index) {
            return index == held ? analysis.get() : past.apply(index);
          }

          @Override
          public int size() {
            return ripe;
          }
        };
  }
}
