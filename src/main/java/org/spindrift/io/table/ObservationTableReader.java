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

/** Reads one table, which may be spread over several files. */
public final class ObservationTableReader {
  private final TableRequest request;
  private final TimeColumns times;
  private final StringDictionary groups = new StringDictionary();
  private final Cell joined = new Cell();
  private final Pivot pivot;
  private final Set<String> formats = new LinkedHashSet<>();
  private List<String> columns;
  private List<String> units = List.of();
  private @Nullable RowBuffer store;
  private @Nullable Boolean countsRows;
  private int[] counts = {};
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
        files.forEach(table::add);
        return table.finish(files);
      } catch (TimeColumns.Reconsider e) {
        // The times now know their form, and ask again at most once for each of its two traits.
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

  /** The columns of one file, by their use. */
  private record Uses(int[] values, int[] pivot, int[] groups) {}

  private void add(Location file) {
    boolean isText = !isParquet(file);
    try (RowCursor row = isText ? TextCursor.open(file, request) : new ParquetCursor(file)) {
      CellLocations places = new CellLocations(file, row.header(), isText);
      NumberParser numbers = new NumberParser(row, request.dialect().decimal());
      ValueColumns measures = new ValueColumns(row, numbers, places, request);
      Uses uses = uses(row, measures);
      if (store == null) {
        store =
            new RowBuffer(
                columns.size(),
                uses.pivot.length > 0,
                !request.errors().columns().isEmpty(),
                uses.groups.length > 0);
      }
      store.begin(places);
      while (row.next()) {
        take(store, row, uses, numbers, measures, places);
      }
      numbers.finish(places);
      filtered += measures.filtered();
      formats.add(row.format() + (numbers.hasDecimalCommas() ? ", decimal commas" : ""));
    }
  }

  private Uses uses(RowCursor row, ValueColumns measures) {
    Header header = row.header();
    int[] pair = header.find(request.pivot(), "names-from and values-from");
    int[] names = header.find(request.groupBy(), "group-by");
    BitSet used = new BitSet();
    IntStream.concat(
            measures.columns(), IntStream.concat(Arrays.stream(pair), Arrays.stream(names)))
        .forEach(used::set);
    int[] time =
        times.begin(header, header.names().size() - used.cardinality() + (pair.length > 0 ? 1 : 0));
    if (countsRows != null && countsRows != (time.length == 0)) {
      throw header.error(
          "only some of the files have a column of times; give all the same columns");
    }
    countsRows = time.length == 0;
    if (countsRows && pair.length > 0) {
      throw header.error("a long table needs a column of times; set time");
    }
    Arrays.stream(time).forEach(used::set);
    if (request.columns().isEmpty()) {
      // pandas writes its row numbers in a column with no name, or with this one.
      List<String> free =
          IntStream.range(0, header.names().size())
              .filter(i -> !used.get(i))
              .mapToObj(header.names()::get)
              .filter(name -> !name.isEmpty() && !name.equals("__index_level_0__"))
              .toList();
      if (free.isEmpty() || (!columns.isEmpty() && free.size() != columns.size())) {
        throw header.error(
            "the table has %s; set columns, or separator"
                .formatted(
                    free.isEmpty() ? "no column of values" : "other columns than the first file"));
      }
      columns = columns.isEmpty() ? free : columns;
    }
    int[] values = pair.length > 0 ? new int[] {pair[1]} : header.find(columns, "columns");
    measures.check(values.length);
    noteUnits(header, values);
    Arrays.stream(values).forEach(used::set);
    row.select(used, countsRows);
    return new Uses(values, pair, names);
  }

  private void noteUnits(Header header, int[] values) {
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

  private void take(
      RowBuffer rows,
      RowCursor row,
      Uses uses,
      NumberParser numbers,
      ValueColumns measures,
      CellLocations places) {
    int index = 0;
    int group = 0;
    int column = 0;
    try {
      if (uses.pivot.length > 0) {
        column = uses.pivot[0];
        index = pivot.index(row.cell(column));
      }
      if (index >= 0 && uses.groups.length > 0) {
        column = uses.groups[0];
        group = group(row, uses.groups);
      }
    } catch (CellException fault) {
      throw places.error(
          row.line(), column, row.cell(column).toString(), String.valueOf(fault.getMessage()));
    }
    if (index < 0) {
      return;
    }
    long time = Boolean.TRUE.equals(countsRows) ? count(group) : times.read(row, numbers, places);
    int at = rows.add(time, group, index, row.line());
    for (int i = 0; i < uses.values.length; i++) {
      double value = measures.value(uses.values[i], i);
      double variance = Double.isNaN(value) ? Double.NaN : measures.variance(i);

      if (!Double.isNaN(value)) {
        rows.values[at * rows.width + i] = value;
        if (rows.variances.length > 0) {
          rows.variances[at * rows.width + i] = variance;
        }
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

  private long count(int group) {
    counts = group < counts.length ? counts : Arrays.copyOf(counts, 2 * group + 1);
    return TextValues.orderOf(++counts[group]);
  }

  private Readings finish(List<Location> files) {
    if (!request.pivot().isEmpty()) {
      pivot.finish(files.get(0));
    }
    if (store == null || store.rows == 0) {
      throw new InputException(
          files.get(0) + " has no observations; it needs at least one row of them");
    }
    store.resize(store.rows);
    times.finish(store.times, store::place);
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
            store.times,
            store.values,
            store.variances,
            new BitSet(),
            store.columns,
            new Readings.Labels(groups.all(), store.groups),
            new Readings.Origin(format, columns, units, filtered, store::place, store::fileStart));
    MissingValueCodes.check(readings, request.missing());
    return readings;
  }
}
