package org.spindrift.io.table;

import static org.spindrift.settings.TextValues.quoted;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.Unit;

/**
 * The names and units of one file's columns. It also words the errors that point into that file.
 *
 * @param line the header's line in a text, or 0 in a Parquet file, which has rows instead
 * @param names the numbers from 1 if the table has no header
 * @param units as many as names, or none
 */
record Header(Location file, int line, List<String> names, List<String> units) {
  private static final Pattern WITH_UNIT = Pattern.compile("(.{1,200}?) ?[(\\[]([^(\\[]*)[)\\]]");

  private static final Pattern WORD_BREAK =
      Pattern.compile("[_ ]++|(?<=\\p{L})-(?=\\p{L})|(?<=\\p{Ll})(?=\\p{Lu})");

  /** What pandas, Dask and readr call an index that has no name. */
  private static final Pattern UNNAMED =
      Pattern.compile(
          "|Unnamed: 0(\\.[0-9]+)*+|__index_level_[0-9]+__|__null_dask_index__|\\.{3}1");

  private static final Pattern TIME_WORD =
      Pattern.compile(
          "(?iU)time|date|stamp|epoch|datum|zeit|fecha|(?<!\\p{L})(year|yr|month|week|day|doy|hour|hr"
              + "|minute|second|step|period|clock|when|ts|dt|ds|jahr|tag|année|jour)s?(?!\\p{L})|^(?-i:t)$");

  /** Whether a column of this name may hold times, or a part of them. */
  static boolean suggestsTime(String name) {
    return TIME_WORD.matcher(name).find();
  }

  boolean isUnnamed(int column) {
    return UNNAMED.matcher(names.get(column)).matches();
  }

  /** Whether this is a text without a header, whose columns have their numbers as names. */
  boolean isNumbered() {
    return line > 0 && names.get(0).equals("1") && (names.size() == 1 || names.get(1).equals("2"));
  }

  /** The header of the first columns alone. */
  Header first(int count) {
    return new Header(file, line, names.subList(0, count), units);
  }

  /** The column's name in quotes, or its number if the name is blank. */
  String label(int column) {
    return names.get(column).isEmpty() ? String.valueOf(column + 1) : quoted(names.get(column));
  }

  /** Whether a column has this name, ignoring case and a unit in brackets. */
  static boolean hasName(String written, String name) {
    if (!written.regionMatches(true, 0, name, 0, name.length())) {
      return false;
    }
    Matcher parts = WITH_UNIT.matcher(written);
    return written.length() == name.length()
        || (parts.matches() && parts.group(1).equalsIgnoreCase(name));
  }

  /** The columns of this name. An exact match wins, so that MM and mm can be told apart. */
  int[] matches(String name) {
    int[] exact = IntStream.range(0, names.size()).filter(i -> names.get(i).equals(name)).toArray();
    return exact.length > 0
        ? exact
        : IntStream.range(0, names.size()).filter(i -> hasName(names.get(i), name)).toArray();
  }

  /** The index of each column that {@code key} lists, by name or by number from 1. */
  int[] find(List<String> wanted, String key) {
    // A table may have 100,000 columns, so exact and unique names are found by hashing.
    Map<String, Integer> unique = new HashMap<>();
    for (int i = 0; i < names.size(); i++) {
      unique.merge(names.get(i), i, (first, second) -> -1);
    }
    unique.values().removeIf(column -> column < 0);
    return wanted.stream()
        .mapToInt(name -> unique.computeIfAbsent(name, any -> find(name, key)))
        .toArray();
  }

  private int find(String name, String key) {
    int[] found = matches(name);
    double number = TextValues.number(name);
    if (found.length == 0 && Double.isNaN(number)) {
      String words = words(name);
      found =
          IntStream.range(0, names.size())
              .filter(i -> hasName(words(names.get(i)), words))
              .toArray();
    }
    found = found.length > 0 ? found : withUnitRespelt(name);
    if (found.length > 1) {
      throw error("two columns are named %s; rename one, or spell its case exactly", quoted(name));
    }
    if (found.length == 1) {
      return found[0];
    }
    if (number == Math.rint(number)
        && number >= 1
        && number <= names.size()
        && names.stream().allMatch(each -> Double.isNaN(TextValues.number(each)))) {
      return (int) number - 1;
    }
    throw error(
        "there is no column %s; set %s from the table's columns, which are %s",
        quoted(name), key, quotedNames());
  }

  /** The same for sea_temp, seaTemp and Sea Temp. */
  private static String words(String name) {
    return Cell.looseForm(WORD_BREAK.matcher(name).replaceAll(" "));
  }

  /** The columns that differ from this name only as "T (degC)" does from "T (°C)". */
  private int[] withUnitRespelt(String name) {
    Matcher parts = WITH_UNIT.matcher(name);
    return !parts.matches()
        ? new int[0]
        : IntStream.of(matches(parts.group(1)))
            .filter(i -> Unit.isSame(unit(i), parts.group(2)))
            .toArray();
  }

  String quotedNames() {
    return listed(names);
  }

  static String listed(List<String> names) {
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

  /** A line of a text or a row of a Parquet file, as messages name it. */
  String location(int row) {
    return file + (line > 0 ? ":" : ", row ") + row;
  }

  InputException cellError(int row, int column, String cell, String complaint) {
    String name = label(column);
    return new InputException("%s: column %s: %s %s", location(row), name, quoted(cell), complaint);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  InputException error(String format, Object... parts) {
    return new InputException("%s: %s", line > 0 ? location(line) : file, format.formatted(parts));
  }
}
