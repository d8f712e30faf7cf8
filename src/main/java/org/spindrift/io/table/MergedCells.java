package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.CellAddress;
import org.spindrift.io.files.ZipArchive;

/**
 * Repeats a label that is merged over several rows, as pandas writes an index of several levels.
 * The library does not report merged cells, so they are looked up in the sheet's XML.
 */
final class MergedCells {
  private static final String RELATIONS = "xl/_rels/workbook.xml.rels";

  /** The list follows the cells, so only the end of a sheet is searched. */
  private static final int TAIL_BYTES = 1 << 25;

  private static final Pattern DOWNWARDS =
      Pattern.compile("mergeCell ref=.(([A-Z]{1,3})[0-9]{1,7}):\\2([0-9]{1,7})");

  private final Map<CellAddress, Integer> lastRows = new HashMap<>();
  private final Map<Integer, Label> labels = new HashMap<>();

  private record Label(String text, int lastRow) {}

  MergedCells(ZipArchive zip, String sheetId) {
    Matcher target =
        Pattern.compile(
                "<(?=[^<>]*\\sId=\""
                    + Pattern.quote(sheetId)
                    + "\")[^<>]*\\sTarget=\"(?:/xl/)?([^\"]*)")
            .matcher(tail(zip, RELATIONS));
    Matcher range = DOWNWARDS.matcher(target.find() ? tail(zip, "xl/" + target.group(1)) : "");
    while (range.find()) {
      lastRows.put(new CellAddress(range.group(1)), Integer.parseInt(range.group(3)));
    }
  }

  private static String tail(ZipArchive zip, String name) {
    return zip.has(name)
        ? new String(
            zip.read(name, Math.max(0, zip.size(name) - TAIL_BYTES), TAIL_BYTES), ISO_8859_1)
        : "";
  }

  /** Notes the label of a cell, in case it begins a merged range. */
  void add(CellAddress cell, String text) {
    Integer lastRow = lastRows.isEmpty() ? null : lastRows.get(cell);
    if (lastRow != null) {
      labels.put(cell.getColumn(), new Label(text, lastRow));
    }
  }

  /** The label that reaches down to an empty cell, or nothing. Rows count from 1. */
  String at(int row, int column) {
    Label label = labels.isEmpty() ? null : labels.get(column);
    return label != null && row <= label.lastRow ? label.text : "";
  }
}
