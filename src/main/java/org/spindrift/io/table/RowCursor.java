package org.spindrift.io.table;

import java.util.BitSet;

/** The rows of one file, one at a time. */
interface RowCursor extends AutoCloseable {
  Header header();

  /** In words. */
  String format();

  /** Says, before the first row, which columns will be asked for, and whether rows are counted. */
  void select(BitSet columns, boolean countsRows);

  boolean next();

  Cell cell(int column);

  /** The line of a text, or the row of a Parquet file, from 1. */
  int line();

  @Override
  void close();
}
