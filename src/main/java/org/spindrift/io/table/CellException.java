package org.spindrift.io.table;

/** What is wrong with a cell, as the end of a sentence. Whoever knows its place adds that. */
final class CellException extends RuntimeException {
  CellException(String complaint) {
    super(complaint, null, false, false);
  }
}
