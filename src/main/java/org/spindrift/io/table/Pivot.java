package org.spindrift.io.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** Finds the column of each row of a long table, whose rows have one value each. */
final class Pivot {

  private final List<String> wanted;
  private final StringDictionary names = new StringDictionary();
  private final List<Integer> indices = new ArrayList<>();

  Pivot(List<String> wanted) {
    this.wanted = wanted;
  }

  /**
   * The index of a name among the wanted columns, or −1. An exact match wins over one in another
   * case.
   */
  int index(Cell name) {
    int code = names.code(name);
    if (code == indices.size()) {
      String text = names.all().get(code);
      IntStream similar =
          IntStream.range(0, wanted.size()).filter(i -> wanted.get(i).equalsIgnoreCase(text));
      indices.add(wanted.contains(text) ? wanted.indexOf(text) : similar.findFirst().orElse(-1));
    }
    return indices.get(code);
  }

  /** Throws if a wanted column had no row. */
  void finish(Location file) {
    Set<Integer> found = new HashSet<>(indices);
    for (int i = 0; i < wanted.size(); i++) {
      if (!found.contains(i)) {
        String examples =
            names.all().stream()
                .limit(20)
                .map(TextValues::quoted)
                .collect(Collectors.joining(", "));
        throw new InputException(
            "%s has no row for %s; set columns from the names that it has, such as %s",
            file, TextValues.quoted(wanted.get(i)), examples);
      }
    }
  }
}
