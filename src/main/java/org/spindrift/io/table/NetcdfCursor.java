package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.spindrift.settings.TextValues.quoted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.CoordinateNames;
import org.spindrift.io.grid.NetcdfColumn;
import org.spindrift.io.grid.NetcdfTable;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.TextValues;

/** The rows of a {@link NetcdfTable}, without the unused ones that pad its arrays (CF 9.6). */
final class NetcdfCursor extends RowCursor {
  private static final byte[] EMPTY = {};

  private final NetcdfTable table;
  private final TableRequest request;
  private final Header header;
  private final List<String> variables;
  private final List<String> times;
  private final List<Selected> selected = new ArrayList<>();
  private long unplaced;
  private CfCalendar calendar = CfCalendar.PROLEPTIC_GREGORIAN;

  /**
   * A column that is read.
   *
   * @param isNeeded whether a row without it is unused: its time, its group or its station
   */
  private record Selected(
      Cell cell,
      NetcdfColumn column,
      ObjIntConsumer<Cell> decoder,
      boolean isNeeded,
      boolean isValue) {
    boolean isMissing(int row) {
      return column.isMissing(column.elements().applyAsInt(row));
    }
  }

  NetcdfCursor(Location file, TableRequest request) {
    this.request = request;
    variables = request.pivot().isEmpty() ? request.columns() : request.pivot().subList(1, 2);
    List<String> named = request.time().columns();
    times = Objects.requireNonNullElse(named, List.of(NetcdfTable.TIME));
    String time = named == null || named.isEmpty() ? "" : named.get(0);
    TableRequest.Places places = request.places();
    table =
        NetcdfTable.open(
            file,
            variables,
            new CoordinateNames(time, places.column("latitude"), places.column("longitude"), ""));
    List<String> names = offeredColumns();
    header = new Header(file, 0, names, names.stream().map(table::units).toList());
    cells = new Cell[names.size()];
    Arrays.setAll(cells, i -> new Cell());
  }

  /**
   * A CF time is complete, so other variables must not be joined to it, as a table's date and hour
   * are. All are offered if a wanted one is absent, so that the error can list them.
   */
  private List<String> offeredColumns() {
    List<String> all = table.names();
    List<String> wanted =
        Stream.of(
                times,
                variables,
                request.pivot(),
                request.groupBy(),
                request.places().all(),
                request.errors().columns(),
                request.quality().columns())
            .flatMap(List::stream)
            .toList();
    boolean isComplete =
        !times.isEmpty()
            && all.contains(times.get(0))
            && table.units(times.get(0)).toLowerCase(Locale.ROOT).contains(" since ")
            && wanted.stream().allMatch(name -> isAmong(name, all));
    return isComplete ? all.stream().filter(name -> isAmong(name, wanted)).toList() : all;
  }

  @Override
  Header header() {
    return header;
  }

  @Override
  Optional<CfCalendar> calendar() {
    return Optional.of(calendar);
  }

  @Override
  String format() {
    return NetcdfTable.formatOf(header.file());
  }

  @Override
  void select(BitSet wanted, boolean countsRows) {
    List<String> labels =
        Stream.concat(request.groupBy().stream(), request.pivot().stream().limit(1)).toList();
    TimeFormat format = request.time().format();
    boolean wantsDates =
        format != TimeFormat.Keyword.NUMBER && !(format instanceof TimeFormat.Since);
    for (int index : wanted.stream().toArray()) {
      String name = header.names().get(index);
      boolean isTime = isAmong(name, times);
      boolean isLabel = isAmong(name, labels);
      boolean isGroup = isAmong(name, request.groupBy());
      NetcdfColumn column = table.read(name, isGroup || (isTime && wantsDates));
      calendar = isTime && column.micros().length > 0 ? column.calendar() : calendar;
      ObjIntConsumer<Cell> decoder =
          isLabel || column.texts().length > 0
              ? labelDecoder(column)
              : isAmong(name, request.quality().columns()) && !variables.contains(name)
                  ? flagDecoder(name, column)
                  : numberDecoder(column);
      selected.add(
          new Selected(cells[index], column, decoder, isTime || isLabel, variables.contains(name)));
    }
  }

  private static boolean isAmong(String name, List<String> names) {
    return names.stream().anyMatch(name::equalsIgnoreCase);
  }

  private static ObjIntConsumer<Cell> labelDecoder(NetcdfColumn column) {
    byte[][] labels = new byte[column.size()][];
    Arrays.setAll(labels, element -> column.label(element).getBytes(UTF_8));
    return (cell, element) -> cell.set(labels[element]);
  }

  private static ObjIntConsumer<Cell> numberDecoder(NetcdfColumn column) {
    Cell.Type kind = column.hasZone() ? Cell.Type.INSTANT : Cell.Type.LOCAL_TIME;
    return column.micros().length > 0
        ? (cell, element) -> cell.setTime(kind, column.micros()[element])
        : (cell, element) -> cell.setNumber(column.numbers()[element]);
  }

  /** A flag that has one of the meanings to keep becomes that word. */
  private ObjIntConsumer<Cell> flagDecoder(String name, NetcdfColumn column) {
    ObjIntConsumer<Cell> decoder = numberDecoder(column);
    for (String word : request.quality().keep()) {
      if (column.flags().has(word)) {
        var holds = column.flags().meaning(word);
        byte[] bytes = word.getBytes(UTF_8);
        ObjIntConsumer<Cell> otherwise = decoder;
        decoder =
            (cell, element) -> {
              if (holds.test(column.numbers()[element])) {
                cell.set(bytes);
              } else {
                otherwise.accept(cell, element);
              }
            };
      } else if (!word.isEmpty() && Double.isNaN(TextValues.number(word))) {
        throw header.error(
            "%s has no flag %s; set quality.keep to numbers, or from its flag_meanings %s",
            quoted(name), quoted(word), column.flags().words());
      }
    }
    return decoder;
  }

  @Override
  boolean next() {
    while (line < table.rows()) {
      int row = line++;
      if (fill(row)) {
        return true;
      }
      unplaced += selected.stream().filter(each -> each.isValue && !each.isMissing(row)).count();
    }
    if (unplaced > 0) {
      InputWarnings.add(
          "%s has %,d values without a time or a station, which are left out; mend the file if they"
              + " are real.",
          header.file(), unplaced);
    }
    return false;
  }

  /** Whether the row is in use. */
  private boolean fill(int row) {
    for (Selected each : selected) {
      int element = each.column.elements().applyAsInt(row);
      if (!each.column.isMissing(element)) {
        each.decoder.accept(each.cell, element);
      } else if (each.isNeeded) {
        return false;
      } else {
        each.cell.set(EMPTY);
      }
    }
    return true;
  }

  @Override
  public void close() {
    table.close();
  }
}
