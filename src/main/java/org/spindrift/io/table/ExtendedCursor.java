package org.spindrift.io.table;

import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/**
 * A file's columns, followed by those that it does not store: the keys of its folders, and a range
 * that pandas keeps in the metadata. It also turns pandas' periods into dates.
 */
final class ExtendedCursor extends RowCursor {
  private final RowCursor file;
  private final Header header;
  private final List<String> keys;
  private final Map<Integer, LongUnaryOperator> periods = new LinkedHashMap<>();
  private int[] stored = {};
  private long rowsRead;

  private ExtendedCursor(RowCursor file, Map<String, String> partition) {
    this.file = file;
    Header own = file.header();
    keys = List.copyOf(partition.keySet());
    List<String> names = new ArrayList<>(own.names());
    names.addAll(keys);
    PandasMetadata.Range range = file.pandas().range();
    if (range != null) {
      names.add(own.names().contains(range.name()) ? "" : range.name());
    }
    header = new Header(own.file(), own.line(), names, own.units());
    cells = new Cell[names.size()];
    Arrays.setAll(cells, i -> new Cell());
    for (int i = 0; i < keys.size(); i++) {
      cells[storedColumns() + i] = Cell.of(partition.getOrDefault(keys.get(i), ""));
    }
  }

  /** The cursor itself if there is nothing to add. A stored column outranks a key of its name. */
  static RowCursor of(RowCursor file, Map<String, String> partition) {
    Map<String, String> added = new LinkedHashMap<>(partition);
    added.keySet().removeIf(key -> file.header().matches(key).length > 0);
    PandasMetadata pandas = file.pandas();
    return added.isEmpty() && pandas.range() == null && pandas.periods().isEmpty()
        ? file
        : new ExtendedCursor(file, added);
  }

  @Override
  Header header() {
    return header;
  }

  @Override
  int storedColumns() {
    return file.storedColumns();
  }

  @Override
  PandasMetadata pandas() {
    return file.pandas();
  }

  @Override
  Optional<CfCalendar> calendar() {
    return file.calendar();
  }

  @Override
  boolean hasSemicolons() {
    return file.hasSemicolons();
  }

  @Override
  boolean holdsWords(int column) {
    return column < storedColumns() && file.holdsWords(column);
  }

  @Override
  String format() {
    return file.format() + (keys.isEmpty() ? "" : ", in folders by " + String.join(" and ", keys));
  }

  @Override
  void select(BitSet columns, boolean countsRows) {
    BitSet own = columns.get(0, storedColumns());
    stored = own.stream().toArray();
    for (int column : stored) {
      String name = header.names().get(column);
      String frequency = pandas().periods().get(name);
      if (frequency != null) {
        LongUnaryOperator start = PandasMetadata.periodStart(frequency);
        if (start == null) {
          throw header.error(
              "column %s holds periods of %s; write it again after to_timestamp()",
              TextValues.quoted(name), TextValues.quoted(frequency));
        }
        periods.put(column, start);
      }
    }
    file.select(own, countsRows);
  }

  @Override
  void stopAt(Footer footer) {
    file.stopAt(footer);
  }

  @Override
  List<String> skipped() {
    return file.skipped();
  }

  @Override
  InputException withAdvice(InputException error) {
    return file.withAdvice(error);
  }

  @Override
  boolean next() {
    if (!file.next()) {
      return false;
    }
    line = file.line;
    for (int column : stored) {
      cells[column] = file.cells[column];
    }
    PandasMetadata.Range range = pandas().range();
    if (range != null) {
      cells[cells.length - 1].setDigits(range.start() + rowsRead++ * range.step(), false);
    }
    if (!periods.isEmpty()) {
      periods.forEach(this::convertPeriod);
    }
    return true;
  }

  private void convertPeriod(int column, LongUnaryOperator start) {
    try {
      if (!cells[column].isEmpty()) {
        long count = Long.parseLong(cells[column].toString());
        cells[column].setTime(Cell.Type.LOCAL_TIME, start.applyAsLong(count));
      }
    } catch (ArithmeticException | DateTimeException | NumberFormatException e) {
      throw error(column, "is not a period of pandas; write the file again");
    }
  }

  @Override
  public void close() {
    file.close();
  }
}
