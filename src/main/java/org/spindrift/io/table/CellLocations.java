package org.spindrift.io.table;

import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/** Names the cells of one file in messages. */
record CellLocations(Location file, Header header, boolean hasLines) {
  String of(int line) {
    return file + (hasLines ? ":" : ", row ") + line;
  }

  InputException error(int line, int column, String cell, String complaint) {
    return new InputException(
        "%s: column %s: %s %s"
            .formatted(
                of(line),
                TextValues.quoted(header.names().get(column)),
                TextValues.quoted(cell),
                complaint));
  }
}
