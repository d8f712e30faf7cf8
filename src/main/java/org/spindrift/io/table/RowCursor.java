package org.spindrift.io.table;

import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.settings.InputException;

/** The rows of one file, one at a time. */
abstract class RowCursor implements AutoCloseable {
  /** The cells of the current row. */
  Cell[] cells = {};

  /** The line of a text, or the row of a Parquet file, from 1. */
  int line;

  private final Cell joined = new Cell();

  abstract Header header();

  /** A description of the format, for the check command. */
  abstract String format();

  /** Declares, before the first row, the columns to read, and whether row numbers are the times. */
  abstract void select(BitSet columns, boolean countsRows);

  abstract boolean next();

  /** That of the selected times, if the format declares which its times are. */
  Optional<CfCalendar> calendar() {
    return Optional.empty();
  }

  /** The number of columns that the file itself holds. They come first. */
  int storedColumns() {
    return header().names().size();
  }

  PandasMetadata pandas() {
    return PandasMetadata.NONE;
  }

  /** Whether the column labels the rows, as pandas' index and R's row names do. */
  boolean isIndex(int column) {
    return header().isUnnamed(column) || pandas().index().contains(header().names().get(column));
  }

  /** Whether semicolons separate the cells, as they do where the decimal mark is a comma. */
  boolean hasSemicolons() {
    return false;
  }

  /** Whether the column is known to hold no numbers in its first rows. */
  boolean holdsWords(int column) {
    return false;
  }

  /** Declares, before the first row, how to tell where the rows end. Only a text has a footer. */
  void stopAt(Footer footer) {}

  /** A sentence for each thing that was passed over unasked, once the rows have ended. */
  List<String> skipped() {
    return List.of();
  }

  /** The error of the current row, with the key that would pass over it if there is one. */
  InputException withAdvice(InputException error) {
    return error;
  }

  /** The cells of these columns as one, separated by spaces. */
  Cell join(int[] columns) {
    if (columns.length == 1) {
      return cells[columns[0]];
    }
    joined.to = 0;
    for (int i = 0; i < columns.length; i++) {
      joined.append(cells[columns[i]].asText(), i > 0);
    }
    return joined;
  }

  /** An error in a cell of the current row. */
  InputException error(int column, String complaint) {
    return header().cellError(line, column, cells[column].toString(), complaint);
  }

  @Override
  public void close() {}
}
