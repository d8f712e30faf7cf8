package org.spindrift.io.table;

import static org.apache.commons.lang3.ArrayUtils.contains;
import static org.spindrift.settings.TextValues.quoted;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputWarnings;

/**
 * Finds the times of a table that has no column of a usual name, when {@code time} is not set: in
 * an index, as pandas and R write one, or in the keys of its folders.
 */
final class ImpliedTime {
  private static final int[] NONE = {};
  private static final int MOST_EXAMINED = 20;
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(?=[.,]?[0-9])[0-9]*+[.,]?[0-9]*+([eE].*)?");

  /** An integer that is no year from 1700 to 2199, and too short for a date or a Unix time. */
  private static final Pattern ROW_NUMBER =
      Pattern.compile("(?!(1[7-9]|2[01])[0-9]{2}$)[0-9]{1,6}");

  /** What an index is called after reset_index, by R, and by Spark. These may also hold values. */
  private static final Pattern INDEX_NAME = Pattern.compile("(?i)index|level_0|x|_c0");

  private static final List<String> CALENDAR = List.of("year", "month", "day", "hour", "minute");

  private final TableRequest request;
  private final boolean isOneFile;

  /** The keys that differ between the files. Others may be of a folder above the table. */
  private final Set<String> varyingKeys = new HashSet<>();

  /** The files of a table mostly have the same columns, and then have the same times. */
  private final Map<List<String>, int[]> found = new HashMap<>();

  ImpliedTime(List<Location> files, TableRequest request) {
    this.request = request;
    isOneFile = files.size() == 1;
    Map<String, String> seen = new HashMap<>();
    for (Location file : files) {
      PartitionKeys.of(file)
          .forEach(
              (key, value) -> {
                if (!seen.computeIfAbsent(key, any -> value).equals(value)) {
                  varyingKeys.add(key);
                }
              });
    }
  }

  /**
   * The columns of times, or none if the usual rules apply to the stored columns.
   *
   * @param used the columns of groups, errors, flags and names
   * @param firstRow gives the first row's text in some columns, or nothing if there is no row
   */
  int[] columns(RowCursor row, BitSet used, Function<int[], List<String>> firstRow) {
    if (request.time().columns() != null) {
      return NONE;
    }
    List<String> names = row.header().names();
    int[] known = found.get(names);
    if (known != null) {
      return known;
    }
    Choice choice = new Choice(row, used, firstRow);
    int[] columns = choice.make();
    if (!choice.isFileEmpty) {
      found.put(names, columns);
    }
    return columns;
  }

  /** The unused keys and levels of an index that may tell several series apart. */
  List<String> unusedLabels(RowCursor row, BitSet used) {
    List<String> names = row.header().names();
    return IntStream.range(0, names.size())
        .filter(
            i ->
                i < row.storedColumns()
                    ? row.pandas().index().contains(names.get(i)) && row.pandas().index().size() > 1
                    : varyingKeys.contains(names.get(i)))
        .filter(i -> !used.get(i) && !Header.suggestsTime(names.get(i)))
        .mapToObj(names::get)
        .toList();
  }

  private static boolean isDate(String cell) {
    return TextHead.beginsAsTime(cell) && !NUMBER.matcher(cell).matches() && !isClock(cell);
  }

  private static boolean isClock(String cell) {
    return cell.matches("[0-9]{1,2}:[0-9:.]++");
  }

  private final class Choice {
    private final RowCursor row;
    private final Header header;
    private final BitSet free = new BitSet();
    private final Function<int[], List<String>> firstRow;
    private final int[] timeKeys;
    private boolean isFileEmpty;

    Choice(RowCursor row, BitSet used, Function<int[], List<String>> firstRow) {
      this.row = row;
      this.firstRow = firstRow;
      header = row.header();
      free.set(0, header.names().size());
      free.andNot(used);
      if (request.pivot().isEmpty()) {
        Arrays.stream(header.find(request.columns(), "columns")).forEach(free::clear);
      }
      timeKeys =
          free.stream()
              .filter(i -> i >= row.storedColumns() && varyingKeys.contains(name(i)))
              .filter(i -> Header.suggestsTime(name(i)))
              .toArray();
    }

    int[] make() {
      Header stored = header.first(row.storedColumns());
      int[] usual =
          TimeColumns.USUAL_NAMES.stream()
              .map(stored::matches)
              .flatMapToInt(Arrays::stream)
              .toArray();
      int[] index =
          free.stream()
              .filter(i -> mayBeIndex(i) && !contains(usual, i))
              .limit(MOST_EXAMINED)
              .toArray();
      if (usual.length > 0) {
        return usual.length == 1 && index.length + timeKeys.length > 0
            ? withDate(usual[0], index)
            : NONE;
      }
      List<String> cells = index.length == 0 ? List.of() : firstRow.apply(index);
      if (index.length > 0 && cells.isEmpty()) {
        isFileEmpty = true;
        return Arrays.copyOf(index, 1);
      }
      int[] dated = IntStream.range(0, index.length).filter(i -> isDate(cells.get(i))).toArray();
      if (dated.length > 0) {
        int at = dated[0];
        boolean hasClock = at + 1 < index.length && isClock(cells.get(at + 1));
        int[] time = Arrays.copyOfRange(index, at, at + (hasClock ? 2 : 1));
        // Without a header, nothing shows whether another column holds the hour.
        boolean isInDoubt = header.isNumbered() && spare(time).findAny().isPresent();
        return dated.length > 1 || isInDoubt ? NONE : time;
      }
      int[] parts = calendarParts();
      boolean beginsInIndex =
          parts.length > 0
              && (contains(index, parts[0])
                  || (parts[0] >= row.storedColumns()
                      && parts[parts.length - 1] < row.storedColumns()));
      if (timeKeys.length > 0 || beginsInIndex) {
        return checked(parts.length > 0 ? parts : Arrays.copyOf(timeKeys, 1));
      }
      int[] numeric =
          IntStream.range(0, index.length)
              .filter(i -> NUMBER.matcher(cells.get(i)).matches())
              .filter(i -> isNumericTime(index[i], cells.get(i)))
              .map(i -> index[i])
              .toArray();
      return numeric.length == 1 ? numeric : NONE;
    }

    private String name(int column) {
      return header.names().get(column);
    }

    private boolean mayBeIndex(int column) {
      if (column >= row.storedColumns()) {
        boolean isRange = row.pandas().range() != null && column == header.names().size() - 1;
        return isRange && (isOneFile || !name(column).isEmpty());
      }
      boolean areValuesLeft =
          !request.columns().isEmpty() || free.get(0, row.storedColumns()).cardinality() > 1;
      return areValuesLeft
          && (header.isNumbered()
              || row.isIndex(column)
              || (column == 0 && INDEX_NAME.matcher(name(column)).matches()));
    }

    /** The stored columns that would be left over. A lone one holds the values by default. */
    private IntStream spare(int... time) {
      int[] rest = others(time).filter(i -> !header.isUnnamed(i)).toArray();
      return Arrays.stream(request.columns().isEmpty() && rest.length == 1 ? NONE : rest);
    }

    /** Whether another column may hold times, by its name or its first cell. */
    private boolean hasOtherTime(int... time) {
      int[] spare = spare(time).limit(MOST_EXAMINED).toArray();
      return others(time).anyMatch(i -> Header.suggestsTime(name(i)))
          || (spare.length > 0
              && firstRow.apply(spare).stream().anyMatch(cell -> isDate(cell) || isClock(cell)));
    }

    private IntStream others(int... time) {
      return free.stream().filter(i -> i < row.storedColumns() && !contains(time, i));
    }

    private boolean isNumericTime(int column, String first) {
      boolean isIndex = column >= row.storedColumns() || row.isIndex(column);
      if (!isIndex || hasOtherTime(column)) {
        return false;
      }
      if (!header.isUnnamed(column)) {
        return Header.suggestsTime(name(column));
      }
      boolean isAlone =
          spare(column).findAny().isEmpty()
              && request.groupBy().isEmpty()
              && request.pivot().isEmpty();
      return isAlone || !ROW_NUMBER.matcher(first).matches();
    }

    /** Beside dates in an index or in the folders, a column of times may hold the time of day. */
    private int[] withDate(int usual, int[] index) {
      List<String> cells = firstRow.apply(ArrayUtils.add(index, usual));
      isFileEmpty = cells.isEmpty();
      String time = isFileEmpty ? "" : cells.get(index.length);
      if (isFileEmpty || isDate(time) || time.matches("[0-9]{7}.*")) {
        return NONE;
      }
      int[] dates =
          IntStream.concat(
                  IntStream.of(timeKeys),
                  IntStream.range(0, index.length)
                      .filter(i -> isDate(cells.get(i)))
                      .map(i -> index[i]))
              .toArray();
      if (dates.length == 0) {
        return NONE;
      }
      if (isClock(time) && dates.length == 1) {
        return new int[] {dates[0], usual};
      }
      // Folders by date, unlike an index, hardly ever go with times that are plain numbers.
      if (timeKeys.length > 0) {
        throw header.error(
            "the folders' key %s and the column %s may be parts of one time; list the columns of"
                + " the time in time, from the year down",
            quoted(name(timeKeys[0])), quoted(name(usual)));
      }
      InputWarnings.add(
          "%s: the times are from column %s alone, though column %s may hold their dates; set time"
              + " to one of them, or to both from the date down.",
          header.file(), header.label(usual), header.label(dates[0]));
      return NONE;
    }

    /** The columns from the year or the date down, if they are several. */
    private int[] calendarParts() {
      return Stream.of(CALENDAR, List.of("date", "hour", "minute"))
          .map(parts -> parts.stream().map(header::matches).takeWhile(each -> each.length == 1))
          .map(parts -> parts.mapToInt(each -> each[0]).toArray())
          .filter(parts -> parts.length > 1)
          .findFirst()
          .orElse(NONE);
    }

    private int[] checked(int[] time) {
      // A key may be coarser than a column of times whose name is not known here.
      if (!Arrays.stream(timeKeys).allMatch(key -> contains(time, key)) || hasOtherTime(time)) {
        throw header.error(
            "there is no column 'time'; set time from the table's columns, which are %s",
            header.quotedNames());
      }
      return time;
    }
  }
}
