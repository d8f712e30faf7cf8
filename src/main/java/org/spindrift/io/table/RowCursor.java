package org.spindrift.io.table;

import java.util.BitSet;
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
