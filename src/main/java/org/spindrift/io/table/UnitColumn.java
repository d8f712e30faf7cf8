package org.spindrift.io.table;

import static org.spindrift.settings.TextValues.quoted;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.spindrift.settings.InputException;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.Unit;

/** A column named unit or units, which gives the unit of each row's one value. */
final class UnitColumn {
  /** A column with more entries than this names devices or patients. */
  private static final int MAX_UNITS = 20;

  private final StringDictionary texts = new StringDictionary();

  /** For each of the sensor's columns, the units of its values and where each first occurs. */
  private final Map<Integer, Map<String, String>> places = new TreeMap<>();

  private int column = -1;

  /** Looks for the column in the next file, and adds it to those that are used. */
  void select(Header header, int[] values, BitSet used) {
    column =
        IntStream.range(0, values.length == 1 ? header.names().size() : 0)
            .filter(i -> !used.get(i) && header.names().get(i).matches("(?i)units?"))
            .findFirst()
            .orElse(-1);
    if (column >= 0) {
      used.set(column);
    }
  }

  /** Takes a row that has a value for the sensor's column {@code index}. */
  void read(RowCursor row, int index) {
    if (column >= 0 && texts.all.size() <= MAX_UNITS && !row.cells[column].isEmpty()) {
      places
          .computeIfAbsent(index, any -> new LinkedHashMap<>())
          .computeIfAbsent(texts.text(row, column), any -> row.header().location(row.line));
    }
  }

  /** The units of the headings, and this column's where those are empty. */
  List<String> complete(List<String> headed, boolean hasGroups) {
    List<String> units = new ArrayList<>(headed);
    places.forEach(
        (index, found) -> {
          if (texts.all.size() <= MAX_UNITS
              && units.get(index).isEmpty()
              && found.keySet().stream()
                  .allMatch(text -> !text.equals("1") && Unit.parse(text).isPresent())) {
            units.set(index, common(found, hasGroups));
          }
        });
    return units;
  }

  /** Groups are independent, and may each have a unit. */
  private static String common(Map<String, String> found, boolean hasGroups) {
    String first = found.keySet().iterator().next();
    for (Map.Entry<String, String> other : found.entrySet()) {
      if (!Unit.isSame(first, other.getKey())) {
        String fault =
            "%s: the value is in %s, and that at %s in %s; give each unit a sensor of its own, with quality { column, keep } to choose its rows and with units"
                .formatted(
                    other.getValue(), quoted(other.getKey()), found.get(first), quoted(first));
        if (!hasGroups) {
          throw new InputException(fault);
        }
        InputWarnings.add("%s.", fault);
        return "";
      }
    }
    return first;
  }
}
