package org.spindrift.io.table;

import org.spindrift.io.Cells;
import org.spindrift.io.InputException;
import org.spindrift.io.Location;

/** Names the cells of one file in messages. */
record Places(Location file, Header header, boolean hasLines) {
  String of(int line) {
    return file + (hasLines ? ":" : ", row ") + line;
  }

  InputException error(int line, int column, String cell, String complaint) {
    return new InputException(
        "%s: column %s: %s %s"
            .formatted(
                of(line), Cells.quoted(header.names().get(column)), Cells.quoted(cell), complaint));
  }
}
