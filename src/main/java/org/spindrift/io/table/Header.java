package org.spindrift.io.table;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/**
 * The names of a table's columns.
 *
 * @param place the file, and the line if there is one
 * @param names the numbers from 1 if the table has no header
 * @param units as many as names, or none
 */
record Header(String place, List<String> names, List<String> units) {
  private static final Pattern WITH_UNIT = Pattern.compile("(.{1,200}?) ?[(\\[]([^(\\[]*)[)\\]]");

  static Header numbered(String place, int width) {
    return new Header(
        place, IntStream.rangeClosed(1, width).mapToObj(Integer::toString).toList(), List.of());
  }

  /** Whatever its case, and with or without a unit in brackets. */
  static boolean answersTo(String written, String name) {
    if (!written.regionMatches(true, 0, name, 0, name.length())) {
      return false;
    }
    Matcher parts = WITH_UNIT.matcher(written);
    return written.length() == name.length()
        || (parts.matches() && parts.group(1).equalsIgnoreCase(name));
  }

  /** The name as it is spelled wins, so that MM and mm can be told apart. */
  int[] matches(String name) {
    int[] exact = IntStream.range(0, names.size()).filter(i -> names.get(i).equals(name)).toArray();
    return exact.length > 0
        ? exact
        : IntStream.range(0, names.size()).filter(i -> answersTo(names.get(i), name)).toArray();
  }

  int[] find(List<String> wanted, String key) {
    Map<String, Integer> unique = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      unique.merge(names.get(i), i, (first, second) -> -1);
    }
    return wanted.stream()
        .mapToInt(
            name ->
                unique.getOrDefault(name, -1) >= 0
                    ? unique.getOrDefault(name, -1)
                    : find(name, key))
        .toArray();
  }

  private int find(String name, String key) {
    int[] found = matches(name);
    if (found.length > 1) {
      throw error(
          "two columns are named %s; rename one, or spell its case exactly"
              .formatted(TextValues.quoted(name)));
    }
    if (found.length == 1) {
      return found[0];
    }
    double number = TextValues.number(name);
    if (number == Math.rint(number)
        && number >= 1
        && number <= names.size()
        && names.stream().allMatch(each -> Double.isNaN(TextValues.number(each)))) {
      return (int) number - 1;
    }
    throw error(
        "there is no column %s; set %s from the table's columns, which are %s"
            .formatted(TextValues.quoted(name), key, listed()));
  }

  String listed() {
    return names.stream().limit(30).map(TextValues::quoted).collect(Collectors.joining(", "))
        + (names.size() > 30 ? ", ..." : "");
  }

  String unit(int column) {
    Matcher parts = WITH_UNIT.matcher(names.get(column));
    if (column < units.size() && !units.get(column).isEmpty()) {
      return units.get(column).replaceFirst("^[(\\[](.*)[)\\]]$", "$1");
    }
    return parts.matches() ? parts.group(2) : "";
  }

  InputException error(String cause) {
    return new InputException(place + ": " + cause);
  }
}
