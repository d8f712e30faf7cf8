package org.spindrift.io.table;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers the distinct texts of cells from 0. Looking up a known one allocates nothing. */
final class StringDictionary {
  private final Map<ByteBuffer, Integer> byBytes = new HashMap<>();
  private final Map<String, Integer> byText = new HashMap<>();
  final List<String> all = new ArrayList<>();
  private ByteBuffer probe = ByteBuffer.allocate(0);

  @SuppressWarnings({"ByteBufferBackingArray", "ReferenceEquality"})
  int code(Cell written, RowCursor row, int column) {
    Cell cell = written.asText();
    if (probe.array() != cell.bytes) {
      probe = ByteBuffer.wrap(cell.bytes);
    }
    Integer code = byBytes.get(probe.limit(cell.to).position(cell.from));
    if (code == null) {
      String text = cell.toString();
      code = byText.computeIfAbsent(text, any -> all.size());
      if (code == all.size()) {
        all.add(text);
      }
      if (all.size() > TableLimits.GROUPS) {
        throw row.error(
            column,
            "is one name more than the limit of 1,000,000; check that this is the column of names");
      }
      byBytes.put(ByteBuffer.wrap(Arrays.copyOfRange(cell.bytes, cell.from, cell.to)), code);
    }
    return code;
  }

  /** The text of a cell, as the same string each time. */
  String text(RowCursor row, int column) {
    return all.get(code(row.cells[column], row, column));
  }
}
