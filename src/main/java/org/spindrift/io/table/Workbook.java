package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.spindrift.settings.TextValues.quoted;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.StorageException;
import org.spindrift.io.files.ZipArchive;
import org.spindrift.settings.InputException;

/** Checks an xlsx workbook, and chooses its sheet. */
final class Workbook {
  private static final String MAIN_PART = "xl/workbook.xml";
  private static final int MAIN_PART_BYTES = 1 << 22;

  private Workbook() {}

  /** Whether a zip archive is a workbook. Throws for a workbook of another format. */
  static boolean isOne(Location file) {
    try (ZipArchive zip = new ZipArchive(file)) {
      boolean isOpenDocument = zip.has("mimetype") && zip.has("content.xml");
      if (isOpenDocument || zip.has("xl/workbook.bin")) {
        throw new InputException(
            "%s is %s workbook; save it as xlsx or CSV",
            file, isOpenDocument ? "an OpenDocument (.ods)" : "a binary (.xlsb)");
      }
      return zip.has("[Content_Types].xml");
    }
  }

  static RowCursor open(Location file, TableRequest request) {
    try (ZipArchive zip = new ZipArchive(file)) {
      // The library trusts the archive, so the true sizes are verified first.
      TableLimits.checkUnpacked(file, zip.names().stream().mapToDouble(zip::size).sum());
      for (String name : zip.names()) {
        zip.copy(name, OutputStream.nullOutputStream());
      }
      // Programs that write formulas without computing them ask for that to be done on opening.
      boolean awaitsCalculation =
          zip.has(MAIN_PART)
              && new String(zip.read(MAIN_PART, 0, MAIN_PART_BYTES), ISO_8859_1)
                  .matches("(?s).*fullCalcOnLoad=.(1|true).*");
      boolean hasStyles = zip.names().stream().anyMatch(name -> name.matches(".*/styles.*\\.xml"));
      try (InputStream in = file.open();
          ReadableWorkbook book = new ReadableWorkbook(in, new ReadingOptions(hasStyles, true))) {
        Sheet sheet = choose(file, book, request.dialect().sheet());
        MergedCells merged = new MergedCells(zip, sheet.getId());
        SheetText text = new SheetText(file, book.isDate1904(), awaitsCalculation, merged, request);
        try (Stream<Row> rows = sheet.openStream()) {
          rows.forEach(text::add);
        }
        return new SheetCursor(text, sheet.getName(), request);
      }
    } catch (InputException | StorageException e) {
      throw e;
    } catch (OutOfMemoryError e) {
      throw new InputException(
          "%s does not fit in memory; save the sheet as CSV, or raise SPINDRIFT_MEMORY", file);
    } catch (IOException | RuntimeException | StackOverflowError e) {
      throw new InputException(
          "%s is damaged, or is no ordinary xlsx workbook (%s); save it again as xlsx or CSV",
          file, quoted(String.valueOf(e.getMessage())));
    }
  }

  private static Sheet choose(Location file, ReadableWorkbook book, @Nullable String wanted)
      throws IOException {
    List<Sheet> all = book.getSheets().toList();
    if (wanted != null) {
      return all.stream()
          .filter(sheet -> sheet.getName().strip().equalsIgnoreCase(wanted.strip()))
          .findFirst()
          .or(
              () ->
                  wanted.matches("[0-9]{1,3}")
                      ? book.getSheet(Integer.parseInt(wanted) - 1)
                      : Optional.empty())
          .orElseThrow(
              () ->
                  new InputException(
                      "%s has no sheet %s; set sheet to one of %s",
                      file, quoted(wanted), names(all)));
    }
    List<Sheet> shown =
        all.stream().filter(sheet -> sheet.getVisibility() == SheetVisibility.VISIBLE).toList();
    List<Sheet> withData = new ArrayList<>();
    for (Sheet sheet : shown) {
      if (all.size() == 1 || hasData(sheet)) {
        withData.add(sheet);
      }
    }
    if (withData.size() != 1) {
      throw new InputException(
          "%s has data in %s; set sheet to one of %s",
          file,
          withData.isEmpty() ? "no visible sheet" : "several sheets",
          names(withData.isEmpty() ? all : withData));
    }
    return withData.get(0);
  }

  private static boolean hasData(Sheet sheet) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      return rows.anyMatch(row -> row.stream().anyMatch(SheetText::isValue));
    }
  }

  private static String names(List<Sheet> sheets) {
    return Header.listed(sheets.stream().map(Sheet::getName).toList());
  }
}
