package org.spindrift.io.table;

import static org.spindrift.settings.TextValues.quoted;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.NetcdfTable;
import org.spindrift.settings.InputException;

/**
 * Opens one file of a table in the format that its content shows. A format's library is loaded only
 * when a file has that format.
 */
final class TableFile implements AutoCloseable {
  private static final int MAGIC_BYTES = 8;
  private static final String ARROW_FILE = "ARROW1\0\0";
  private static final String OLD_WORKBOOK = "\320\317\21\340";
  private static final String ARROW_STREAM = "\377\377\377\377";

  private final Location location;
  private @Nullable TextInput text;
  private @Nullable ZippedTable zipped;

  TableFile(Location location) {
    this.location = location;
  }

  RowCursor open(TableRequest request) {
    return ExtendedCursor.of(cursor(location, request), PartitionKeys.of(location));
  }

  private RowCursor cursor(Location file, TableRequest request) {
    if (NetcdfTable.isNetcdf(file)) {
      if (zipped != null) {
        throw new InputException(file + " is NetCDF; unpack it, and name its variable");
      }
      refuseSheet(file, request);
      return new NetcdfCursor(file, request);
    }
    TextInput input = new TextInput(file);
    text = input;
    String magic = input.peek(MAGIC_BYTES);
    if (isZip(magic)) {
      if (Workbook.isOne(file)) {
        return Workbook.open(file, request);
      }
      if (zipped != null) {
        throw new InputException(file + " is an archive within an archive; unpack it");
      }
      zipped = ZippedTable.unpack(file);
      input.close();
      return cursor(zipped.copy(), request);
    }
    if (magic.startsWith(OLD_WORKBOOK)) {
      throw new InputException(
          file + " is an old .xls workbook, or one with a password; save it as xlsx or CSV");
    }
    refuseSheet(file, request);
    if (magic.equals(ARROW_FILE) || magic.startsWith(ARROW_STREAM)) {
      return feather(file, magic);
    }
    if (magic.equals("FEA1\0\0\0\0")) {
      throw new InputException(file + " is Feather of version 1; write it again as version 2");
    }
    return magic.startsWith("PAR1") ? new ParquetCursor(file) : new TextCursor(input, request);
  }

  private static void refuseSheet(Location file, TableRequest request) {
    if (request.dialect().sheet() != null) {
      throw new InputException(file + " is not a workbook; remove sheet");
    }
  }

  private static RowCursor feather(Location file, String magic) {
    try {
      return FeatherCursor.open(file, magic.startsWith(ARROW_STREAM));
    } catch (LinkageError e) {
      throw new InputException(
          "%s is Feather, which this JVM cannot read (%s); start it with"
              + " --add-opens=java.base/java.nio=ALL-UNNAMED, or convert the file",
          file, quoted(Objects.requireNonNullElse(e.getCause(), e).toString()));
    }
  }

  /** The second mark is that of an empty archive. */
  static boolean isZip(String magic) {
    return magic.startsWith("PK\3\4") || magic.startsWith("PK\5\6");
  }

  /** Whether a file that begins so is a table or an archive, though not text. */
  static boolean isBinary(String start) {
    return isZip(start)
        || start.matches("(?s)(PAR1|ARROW1|FEA1|\37\213).*")
        || start.startsWith(OLD_WORKBOOK);
  }

  /** What the check command adds to the format. */
  String origin() {
    return zipped == null ? "" : ", zipped as " + quoted(zipped.name());
  }

  @Override
  public void close() {
    try {
      if (text != null) {
        text.close();
      }
    } finally {
      if (zipped != null) {
        zipped.close();
      }
    }
  }
}
