package org.spindrift.io.table;

import java.util.BitSet;
import org.spindrift.settings.InputException;

/** The rows of one file, one at a time. */
interface RowCursor extends AutoCloseable {
  Header header();

  /** A description of the format, for the check command. */
  String format();

  /**
   * Declares, before the first row, the columns to read, and whether row numbers serve as times.
   */
  void select(BitSet columns, boolean countsRows);

  boolean next();

  Cell cell(int column);

  /** The line of a text, or the row of a Parquet file, from 1. */
  int line();

  /** An error in a cell of the current row. */
  default InputException error(int column, String complaint) {
    return header().cellError(line(), column, cell(column).toString(), complaint);
  }

  @Override
  void close();
}
