package org.spindrift.io.table;

/** A problem with a cell, worded as the end of a sentence. The caller adds the cell's location. */
final class CellException extends RuntimeException {
  CellException(String complaint) {
    super(complaint, null, false, false);
  }

  String complaint() {
    return String.valueOf(getMessage());
  }
}
