package org.spindrift.io.table;

import static java.util.Objects.requireNonNull;
import static org.spindrift.settings.TextValues.quoted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.time.TimeBase;
import org.spindrift.settings.InputException;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.Unit;

/** Reads one table of observations, which may be spread over several files. */
public final class ObservationTableReader {
  private static final int MOST_WARNINGS = 3;
  private static final Pattern REMARKS = Pattern.compile("(?i)(remark|note|comment)s?");

  private final TableRequest request;
  private final TimeColumns times;
  private final ImpliedTime implied;
  private final StringDictionary groups = new StringDictionary();
  private final UnitColumn unitColumn = new UnitColumn();
  private final RowBuffer buffer;
  private final Set<String> formats = new LinkedHashSet<>();
  private final List<String> skipped = new ArrayList<>();
  private String timeSource = "";
  private List<String> columns;
  private List<String> units = List.of();
  private boolean countsRows;
  private int[] rowsOfGroup = {};
  private long filtered;

  // The names in a long table, and the index of each among the wanted columns, or −1.
  private final StringDictionary names = new StringDictionary();
  private final List<String> looseColumns;
  private final List<Integer> indexOfName = new ArrayList<>();

  // The columns of the current file.
  private int[] pivotColumns = {};
  private int[] groupColumns = {};
  private int[] valueColumns = {};
  private @Nullable PlaceColumns places;

  private ObservationTableReader(TableRequest request, TimeColumns times, ImpliedTime implied) {
    this.implied = implied;
    this.request = request;
    this.times = times;
    columns = request.columns();
    looseColumns = columns.stream().map(Cell::looseForm).toList();
    buffer = new RowBuffer(request);
  }

  public static Readings read(List<Location> files, TableRequest request) {
    return read(files, files, request, table -> table.finish(files));
  }

  /**
   * Reads one file of rows that have places, which may have no row. Without a column of times, all
   * its rows have the time 0.
   *
   * @param peers the {@link #representatives} of the table's files
   */
  public static Optional<PlacedReadings> readPlaced(
      Location file, List<Location> peers, TableRequest request) {
    List<Location> files = List.of(file);
    return read(
        files,
        peers,
        request,
        table ->
            table.buffer.rows == 0
                ? Optional.empty()
                : Optional.of(requireNonNull(table.places).finish(table.finish(files))));
  }

  /** A few of the files, which differ in every key of their folders in which any do. */
  public static List<Location> representatives(List<Location> files) {
    var first = PartitionKeys.of(files.get(0));
    Set<String> varying = new HashSet<>();
    List<Location> chosen = new ArrayList<>(files.subList(0, Math.min(2, files.size())));
    for (Location file : files) {
      PartitionKeys.of(file)
          .forEach(
              (key, value) -> {
                if (!value.equals(first.get(key)) && varying.add(key)) {
                  chosen.add(file);
                }
              });
    }
    return List.copyOf(chosen);
  }

  private static <T> T read(
      List<Location> files,
      List<Location> peers,
      TableRequest request,
      Function<ObservationTableReader, T> finisher) {
    TimeColumns times = new TimeColumns(request);
    ImpliedTime implied = new ImpliedTime(peers, request);
    while (true) {
      try {
        ObservationTableReader table = new ObservationTableReader(request, times, implied);
        files.forEach(table::readFile);
        return finisher.apply(table);
      } catch (TimeColumns.RereadException e) {
        // Each doubt about the times, such as the order of day and month, is settled only once.
      }
    }
  }

  /** The text of some columns in a file's first row, or nothing if it has no row. */
  private List<String> firstRow(Location file, int[] wanted) {
    try (TableFile table = new TableFile(file);
        RowCursor row = table.open(request)) {
      BitSet selected = new BitSet();
      Arrays.stream(wanted).forEach(selected::set);
      row.select(selected, false);
      return row.next()
          ? Arrays.stream(wanted).mapToObj(column -> row.cells[column].toString()).toList()
          : List.of();
    }
  }

  private void readFile(Location file) {
    try (TableFile table = new TableFile(file);
        RowCursor row = table.open(request)) {
      ValueColumns values = new ValueColumns(row, request);
      times.beginFile(row);
      ColumnTotals totals = selectColumns(file, row, values);
      times.takeCalendar(row);
      buffer.begin(row.header(), valueColumns.length);
      try {
        while (row.next()) {
          readRow(row, values);
        }
      } catch (InputException e) {
        throw row.withAdvice(e);
      }
      checkLastRow(totals);
      skipped.addAll(row.skipped());
      values.numbers.finish();
      filtered += values.filtered;
      formats.add(
          row.format()
              + table.origin()
              + (values.numbers.hasDecimalCommas() ? ", decimal commas" : ""));
    }
  }

  /** Where the rows are counted, only the values show a total, and they may do so by chance. */
  private void checkLastRow(ColumnTotals totals) {
    if (request.dialect().skipFooter() != null
        || places != null
        || times.isDated()
        || !(countsRows || totals.endsInSumOfTimes())
        || !totals.endsInSums()) {
      return;
    }
    String place = buffer.place(buffer.rows - 1);
    if (countsRows) {
      InputWarnings.add(
          "%s: the last row is the sum of those above; set skip-footer = 1 if it is a total, or 0"
              + " if it is a value.",
          place);
    } else {
      buffer.removeLast();
      skipped.add(
          place
              + ": the last row is skipped, since its time and values are the sums of those above;"
              + " to read it, set skip-footer = 0.");
    }
  }

  private ColumnTotals selectColumns(Location file, RowCursor row, ValueColumns values) {
    Header header = row.header();
    pivotColumns = header.find(request.pivot(), "names-from and values-from");
    groupColumns = header.find(request.groupBy(), "group-by");
    boolean isLong = pivotColumns.length > 0;
    BitSet used = new BitSet();
    values.columns().forEach(used::set);
    if (!request.places().columns().isEmpty()) {
      places = new PlaceColumns(header, request.places());
      places.columns().forEach(used::set);
    }
    Stream.of(pivotColumns, groupColumns).flatMapToInt(Arrays::stream).forEach(used::set);
    int[] time = selectTime(file, row, used);
    if (!formats.isEmpty() && countsRows != (time.length == 0)) {
      throw header.error(
          "only some of the files have a column of times; give all the same columns");
    }
    countsRows = time.length == 0;
    if (countsRows && isLong) {
      throw header.error("a long table needs a column of times; set time");
    }
    Arrays.stream(time).forEach(used::set);
    if (request.columns().isEmpty()) {
      List<String> unused =
          IntStream.range(0, row.storedColumns())
              .filter(i -> !used.get(i) && !row.isIndex(i))
              .filter(i -> !(REMARKS.matcher(header.names().get(i)).matches() && row.holdsWords(i)))
              .mapToObj(header.names()::get)
              .toList();
      if (unused.isEmpty() || (!columns.isEmpty() && unused.size() != columns.size())) {
        String fault =
            unused.isEmpty() ? "no column of values" : "other columns than the first file";
        throw header.error("the table has %s; set columns, or separator", fault);
      }
      columns = columns.isEmpty() ? unused : columns;
    }
    valueColumns = isLong ? new int[] {pivotColumns[1]} : header.find(columns, "columns");
    values.select(valueColumns);
    mergeUnits(header);
    Arrays.stream(valueColumns).forEach(used::set);
    unitColumn.select(header, valueColumns, used);
    row.select(used, countsRows && places == null);
    if (formats.isEmpty() && groupColumns.length == 0 && !countsRows && places == null) {
      for (String label : implied.unusedLabels(row, used)) {
        InputWarnings.add(
            "%s: the rows are one series whatever their %s; set group-by if each is its own.",
            file, quoted(label));
      }
    }
    ColumnTotals totals = new ColumnTotals(buffer, valueColumns.length);
    int nameColumn = isLong ? pivotColumns[0] : -1;
    row.stopAt(new Footer(request, row.storedColumns(), time, valueColumns, nameColumn, totals));
    return totals;
  }

  private int[] selectTime(Location file, RowCursor row, BitSet used) {
    Header header = row.header();
    int[] time = implied.columns(row, used, wanted -> firstRow(file, wanted));
    if (time.length > 0) {
      timeSource =
          Arrays.stream(time)
              .mapToObj(header::label)
              .collect(Collectors.joining(", ", "; times from column ", ""));
      return times.begin(header, time);
    }
    int stored = row.storedColumns();
    int candidates = stored - used.get(0, stored).cardinality() + (pivotColumns.length > 0 ? 1 : 0);
    return times.begin(
        request.time().columns() == null ? header.first(stored) : header, candidates);
  }

  private void mergeUnits(Header header) {
    List<String> known = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      String unit = header.unit(valueColumns[Math.min(i, valueColumns.length - 1)]);
      String earlier = units.isEmpty() ? "" : units.get(i);
      if (!unit.isEmpty()
          && !earlier.isEmpty()
          && !unit.equalsIgnoreCase(earlier)
          && !Unit.isSame(unit, earlier)) {
        throw header.error(
            "column %s is in %s here and in %s in an earlier file; give each unit a sensor of its"
                + " own",
            quoted(columns.get(i)), quoted(unit), quoted(earlier));
      }
      known.add(unit.isEmpty() ? earlier : unit);
    }
    units = known;
  }

  private void readRow(RowCursor row, ValueColumns values) {
    int index = pivotColumns.length == 0 ? 0 : indexInLongTable(row);
    if (index < 0) {
      return;
    }
    if (groupColumns.length > 0 && row.cells[groupColumns[0]].isEmpty()) {
      throw row.error(groupColumns[0], "is not the name of a group; give every row one");
    }
    int group =
        groupColumns.length == 0 ? 0 : groups.code(row.join(groupColumns), row, groupColumns[0]);
    long time = countsRows ? nextRowNumber(group) : times.read(row, values.numbers);
    buffer.add(time, group, index, row.line);
    for (int i = 0; i < valueColumns.length; i++) {
      double value = values.value(valueColumns[i], i);
      if (!Double.isNaN(value)) {
        buffer.set(i, value, values.variance(i));
        unitColumn.read(row, index);
      }
    }
    if (places != null) {
      places.read(
          row, values, !Double.isNaN(buffer.values[(buffer.rows - 1) * valueColumns.length]));
    }
  }

  /** An exact match wins over one in another case. */
  private int indexInLongTable(RowCursor row) {
    int code = names.code(row.cells[pivotColumns[0]], row, pivotColumns[0]);
    if (code == indexOfName.size()) {
      String name = names.all.get(code);
      int exact = columns.indexOf(name);
      indexOfName.add(exact >= 0 ? exact : looseColumns.indexOf(Cell.looseForm(name)));
    }
    return indexOfName.get(code);
  }

  private long nextRowNumber(int group) {
    if (places != null) {
      return TextValues.orderOf(0);
    }
    rowsOfGroup =
        group < rowsOfGroup.length ? rowsOfGroup : Arrays.copyOf(rowsOfGroup, 2 * group + 1);
    return TextValues.orderOf(++rowsOfGroup[group]);
  }

  private void warnOfSimilarGroups(String source) {
    Map<String, String> byForm = new HashMap<>();
    for (String name : groups.all) {
      String other = byForm.putIfAbsent(Cell.looseForm(name), name);
      if (other != null) {
        InputWarnings.add(
            "%s: group-by makes two groups of %s and %s; if they are one, spell them alike.",
            source, quoted(other), quoted(name));
        return;
      }
    }
  }

  private Readings finish(List<Location> files) {
    Location first = files.get(0);
    Set<Integer> found = new HashSet<>(indexOfName);
    for (int i = 0; pivotColumns.length > 0 && i < columns.size(); i++) {
      if (!found.contains(i)) {
        List<String> examples = names.all.stream().limit(20).map(TextValues::quoted).toList();
        throw new InputException(
            "%s has no row for %s; set columns from the names that it has, such as %s",
            first, quoted(columns.get(i)), String.join(", ", examples));
      }
    }
    if (buffer.rows == 0) {
      throw new InputException(first + " has no observations; it needs at least one row of them");
    }
    buffer.resize(buffer.rows);
    TimeBase base = times.finish(buffer);
    String source = (files.size() == 1 ? "" : files.size() + " files from ") + first;
    String numbers = !countsRows ? "numbers" : places == null ? "row numbers" : "all 0";
    String format = source + ": " + String.join("; ", formats.stream().limit(3).toList());
    format += timeSource;
    format += times.isDated() ? "" : "; times are " + numbers;
    Readings readings =
        new Readings(
            base,
            buffer.times,
            buffer.values,
            buffer.variances,
            new BitSet(),
            buffer.columns,
            new Readings.GroupNames(groups.all, buffer.groups),
            new Readings.Origin(
                format,
                columns,
                unitColumn.complete(units, !groups.all.isEmpty()),
                filtered,
                buffer::place,
                buffer::fileStart));
    warnOfSimilarGroups(source);
    skipped.stream().limit(MOST_WARNINGS).forEach(InputWarnings::add);
    if (skipped.size() > MOST_WARNINGS) {
      InputWarnings.add(
          "%s: the footers of %,d more files are skipped.", source, skipped.size() - MOST_WARNINGS);
    }
    MissingValueCodes.check(readings, request.missing());
    return readings;
  }
}
