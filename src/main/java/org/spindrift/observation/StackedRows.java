package org.spindrift.observation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;

/**
 * Selects rows from stacked parts, by splitting the selection into runs that each lie in one part.
 */
final class StackedRows {
  private StackedRows() {}

  /** {@code select} is given the part, and the run's rows counted within it. */
  static <P> List<P> select(
      List<P> parts, ToIntFunction<P> size, int[] rows, BiFunction<P, int[], P> select) {
    int[] starts = new int[parts.size() + 1];
    for (int part = 0; part < parts.size(); part++) {
      starts[part + 1] = starts[part] + size.applyAsInt(parts.get(part));
    }
    List<P> chosen = new ArrayList<>();
    int to = 0;
    while (to < rows.length) {
      int from = to;
      int found = Arrays.binarySearch(starts, rows[from]);
      int part = found >= 0 ? found : -found - 2;
      while (to < rows.length && rows[to] >= starts[part] && rows[to] < starts[part + 1]) {
        to++;
      }
      chosen.add(
          select.apply(
              parts.get(part),
              Arrays.stream(rows, from, to).map(row -> row - starts[part]).toArray()));
    }
    return chosen;
  }
}
