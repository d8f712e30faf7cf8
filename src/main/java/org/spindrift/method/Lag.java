package org.spindrift.method;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.spindrift.math.kernel.Rows;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * How many later cycles a smoothed estimate waits for. Members carry their own past states for that
 * long, oldest first, and every analysis revises those too.
 *
 * @param cycles zero for a method that does not smooth
 */
public record Lag(int cycles) implements Serializable {
  public static final Lag NONE = new Lag(0);
  public static final Lag WHOLE_RECORD = new Lag(Integer.MAX_VALUE);

  private static final Lag DEFAULT = new Lag(20);
  private static final int MOST_CYCLES = 100_000_000;
  private static final String MEANING = "the number of later cycles that a smoothed estimate uses";
  public static final Key SMOOTH = Key.of("smooth", "false", "also write the smoothed stage");

  /** The key of a smoother that by default sees the whole record. */
  public static final Key WHOLE_RECORD_KEY = Key.optional("lag", "the whole record", MEANING);

  /** The keys of a smoother whose members carry their past. */
  public static final List<Key> KEYS =
      List.of(SMOOTH, Key.of("lag", String.valueOf(DEFAULT.cycles), MEANING));

  public static Lag read(Section method, MethodContext context) {
    return read(method, context, DEFAULT);
  }

  static Lag read(Section method, MethodContext context, Lag fallback) {
    Lag lag = method.has("lag") ? new Lag(method.whole("lag", 1, MOST_CYCLES)) : fallback;
    boolean isUsed = !method.has("lag") || method.has("smooth") || method.flag("smooth");
    method.require(isUsed, "lag", "has no use unless smooth = true; add that, or remove it");
    return method.flag("smooth") && !context.isForLikelihood() ? lag : NONE;
  }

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

  /** How many cycles get their final estimate in this one. The last finishes all, and itself. */
  int finished(Cycle cycle) {
    int held = held(cycle.number());
    if (cycles == 0 || cycle.isPastEnd()) {
      return 0;
    }
    return cycle.isLast() ? held + 1 : held == cycles ? 1 : 0;
  }

  /** The final beliefs, each made when it is read. {@code past} counts from the oldest. */
  public <B> List<B> smoothed(Cycle cycle, IntFunction<B> past, B analysis) {
    int count = finished(cycle);
    int held = held(cycle.number());
    return new AbstractList<>() {
      @Override
      public B get(int index) {
        return index == held ? analysis : past.apply(index);
      }

      @Override
      public int size() {
        return count;
      }
    };
  }
}
