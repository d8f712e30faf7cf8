package org.spindrift.io.table;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** Gathers the rows of a long table, which has one value each, into rows by time. */
final class Pivot {
  private static final int UNWANTED = -1;

  private final List<String> wanted;
  private final StringDictionary names = new StringDictionary();
  private final List<Integer> indices = new ArrayList<>();
  private final Map<Moment, Integer> rows = new HashMap<>();

  private record Moment(long time, int group) {}

  Pivot(List<String> wanted) {
    this.wanted = wanted;
  }

  /**
   * Which of the wanted values a name is, or a negative number. Case matters only to break a tie.
   */
  int index(Cell name) {
    int code = names.code(name);
    if (code == indices.size()) {
      String text = names.all().get(code);
      indices.add(
          wanted.contains(text)
              ? wanted.indexOf(text)
              : IntStream.range(0, wanted.size())
                  .filter(i -> wanted.get(i).equalsIgnoreCase(text))
                  .findFirst()
                  .orElse(UNWANTED));
    }
    return indices.get(code);
  }

  /** The row for a value: that of its time, unless another value has its place there. */
  int row(
      RowBuffer store, long time, int group, int line, int index, double value, double variance) {
    int row = rows.computeIfAbsent(new Moment(time, group), moment -> store.add(time, group, line));
    int at = row * store.width + index;
    boolean isFree =
        Double.isNaN(value)
            || Double.isNaN(store.values[at])
            || (store.values[at] == value
                && (store.variances.length == 0
                    || Double.compare(store.variances[at], variance) == 0));
    return isFree ? row : store.add(time, group, line);
  }

  void finish(Location file) {
    Set<Integer> found = new HashSet<>(indices);
    for (int i = 0; i < wanted.size(); i++) {
      if (!found.contains(i)) {
        throw new InputException(
            "%s has no row for %s; set columns from the names that it has, such as %s"
                .formatted(
                    file,
                    TextValues.quoted(wanted.get(i)),
                    names.all().stream()
                        .limit(20)
                        .map(TextValues::quoted)
                        .collect(Collectors.joining(", "))));
      }
    }
  }
}
