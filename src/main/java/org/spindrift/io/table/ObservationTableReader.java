package org.spindrift.io.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** Reads one table of observations, which may be spread over several text or Parquet files. */
public final class ObservationTableReader {
  private final TableRequest request;
  private final TimeColumns times;
  private final StringDictionary groups = new StringDictionary();
  private final Cell joined = new Cell();
  private final Pivot pivot;
  private final Set<String> formats = new LinkedHashSet<>();
  private List<String> columns;
  private List<String> units = List.of();
  private @Nullable RowBuffer buffer;
  private @Nullable Boolean countsRows;
  private int[] rowsOfGroup = {};
  private long filtered;

  private ObservationTableReader(TableRequest request, TimeColumns times) {
    this.request = request;
    this.times = times;
    columns = request.columns();
    pivot = new Pivot(columns);
  }

  public static Readings read(List<Location> files, TableRequest request) {
    TimeColumns times = new TimeColumns(request.time());
    while (true) {
      try {
        ObservationTableReader table = new ObservationTableReader(request, times);
        files.forEach(table::readFile);
        return table.finish(files);
      } catch (TimeColumns.RereadException e) {
        // This happens at most twice: for the order of day and month, and for HHmm times of day.
      }
    }
  }

  private static boolean isParquet(Location file) {
    try (InputStream in = file.open()) {
      return new String(in.readNBytes(4), StandardCharsets.ISO_8859_1).equals("PAR1");
    } catch (IOException e) {
      throw new StorageException("read", file, e);
    }
  }

  /** The indices of the columns of one file, by their role. */
  private record ColumnRoles(int[] values, int[] pivot, int[] groups) {}

  private void readFile(Location file) {

    try (RowCursor row =
        isParquet(file) ? new ParquetCursor(file) : TextCursor.open(file, request)) {

      NumberParser numbers = new NumberParser(row, request.dialect().decimal());
      ValueColumns valueColumns = new ValueColumns(row, numbers, request);
      ColumnRoles roles = selectColumns(row, valueColumns);
      if (buffer == null) {
        boolean hasErrors = !request.errors().columns().isEmpty();
        buffer =
            new RowBuffer(
                columns.size(), roles.pivot.length > 0, hasErrors, roles.groups.length > 0);
      }
      buffer.begin(row.header());
      while (row.next()) {
        readRow(buffer, row, roles, numbers, valueColumns);
      }
      numbers.finish();
      filtered += valueColumns.filtered();
      formats.add(row.format() + (numbers.hasDecimalCommas() ? ", decimal commas" : ""));
    }
  }

  private ColumnRoles selectColumns(RowCursor row, ValueColumns valueColumns) {
    Header header = row.header();
    int[] pivotColumns = header.find(request.pivot(), "names-from and values-from");
    int[] names = header.find(request.groupBy(), "group-by");
    BitSet used = new BitSet();
    valueColumns.columns().forEach(used::set);
    Arrays.stream(pivotColumns).forEach(used::set);
    Arrays.stream(names).forEach(used::set);
    int[] time =
        times.begin(
            header, header.names().size() - used.cardinality() + (pivotColumns.length > 0 ? 1 : 0));
    if (countsRows != null && countsRows != (time.length == 0)) {
      throw header.error(
          "only some of the files have a column of times; give all the same columns");
    }
    countsRows = time.length == 0;
    if (countsRows && pivotColumns.length > 0) {
      throw header.error("a long table needs a column of times; set time");
    }
    Arrays.stream(time).forEach(used::set);
    if (request.columns().isEmpty()) {
      // pandas writes its row numbers in a column with no name, or with this one.
      List<String> unused =
          IntStream.range(0, header.names().size())
              .filter(i -> !used.get(i))
              .mapToObj(header.names()::get)
              .filter(name -> !name.isEmpty() && !name.equals("__index_level_0__"))
              .toList();
      if (unused.isEmpty() || (!columns.isEmpty() && unused.size() != columns.size())) {
        throw header.error(
            "the table has %s; set columns, or separator"
                .formatted(
                    unused.isEmpty()
                        ? "no column of values"
                        : "other columns than the first file"));
      }
      columns = columns.isEmpty() ? unused : columns;
    }
    int[] values =
        pivotColumns.length > 0 ? new int[] {pivotColumns[1]} : header.find(columns, "columns");
    valueColumns.check(values.length);
    mergeUnits(header, values);
    Arrays.stream(values).forEach(used::set);
    row.select(used, countsRows);
    return new ColumnRoles(values, pivotColumns, names);
  }

  private void mergeUnits(Header header, int[] values) {
    List<String> known = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      String unit = header.unit(values[Math.min(i, values.length - 1)]);
      String earlier = units.isEmpty() ? "" : units.get(i);
      if (!unit.isEmpty() && !earlier.isEmpty() && !unit.equalsIgnoreCase(earlier)) {
        throw header.error(
            "column %s is in %s here and in %s in an earlier file; give each unit a sensor of its own"
                .formatted(
                    TextValues.quoted(columns.get(i)),
                    TextValues.quoted(unit),
                    TextValues.quoted(earlier)));
      }
      known.add(unit.isEmpty() ? earlier : unit);
    }
    units = known;
  }

  private void readRow(
      RowBuffer rows,
      RowCursor row,
      ColumnRoles roles,
      NumberParser numbers,
      ValueColumns valueColumns) {
    int index = 0;
    int group = 0;
    int column = 0;
    try {
      if (roles.pivot.length > 0) {
        column = roles.pivot[0];
        index = pivot.index(row.cell(column));
      }
      if (index >= 0 && roles.groups.length > 0) {
        column = roles.groups[0];
        group = group(row, roles.groups);
      }
    } catch (CellException e) {
      throw row.error(column, e.complaint());
    }
    if (index < 0) {
      return;
    }
    long time = Boolean.TRUE.equals(countsRows) ? nextRowNumber(group) : times.read(row, numbers);
    int at = rows.add(time, group, index, row.line());
    for (int i = 0; i < roles.values.length; i++) {
      double value = valueColumns.value(roles.values[i], i);
      if (!Double.isNaN(value)) {
        rows.set(at, i, value, valueColumns.variance(i));
      }
    }
  }

  private int group(RowCursor row, int[] names) {
    if (row.cell(names[0]).isEmpty()) {
      throw new CellException("is not the name of a group; give every row one");
    }
    if (names.length == 1) {
      return groups.code(row.cell(names[0]));
    }
    joined.join(row, names);
    return groups.code(joined);
  }

  private long nextRowNumber(int group) {
    rowsOfGroup =
        group < rowsOfGroup.length ? rowsOfGroup : Arrays.copyOf(rowsOfGroup, 2 * group + 1);
    return TextValues.orderOf(++rowsOfGroup[group]);
  }

  private Readings finish(List<Location> files) {
    if (!request.pivot().isEmpty()) {
      pivot.finish(files.get(0));
    }
    if (buffer == null || buffer.rows == 0) {
      throw new InputException(
          files.get(0) + " has no observations; it needs at least one row of them");
    }
    buffer.resize(buffer.rows);
    times.finish(buffer.times, buffer::place);
    String format =
        (files.size() == 1 ? files.get(0) : files.size() + " files from " + files.get(0))
            + ": "
            + formats.stream().limit(3).collect(Collectors.joining("; "))
            + (Boolean.TRUE.equals(countsRows)
                ? "; times are row numbers"
                : times.isDated() ? "" : "; times are numbers, to which time-unit does not apply");
    Readings readings =
        new Readings(
            times.isDated(),
            buffer.times,
            buffer.values,
            buffer.variances,
            new BitSet(),
            buffer.columns,
            new Readings.GroupNames(groups.all(), buffer.groups),
            new Readings.Origin(
                format, columns, units, filtered, buffer::place, buffer::fileStart));
    MissingValueCodes.check(readings, request.missing());
    return readings;
  }
}
