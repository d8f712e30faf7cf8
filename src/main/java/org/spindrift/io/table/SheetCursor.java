package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.spindrift.settings.TextValues.quoted;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.spindrift.settings.InputException;

/** The data rows of a sheet. Its dates become timestamps, to which no time-format applies. */
final class SheetCursor extends TextCursor {
  private static final int DATE_LENGTH = "2020-03-04T12:00:00.000".length();
  private static final Pattern CLOCK =
      Pattern.compile("([0-9]{2,4}):([0-9]{2}):([0-9]{2})\\.([0-9]{3})");
  private static final Pattern YEAR_LAST =
      Pattern.compile("[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2,4}\\b");

  private final SheetText sheet;
  private final String name;
  private final boolean areColumnsNamed;
  private int[] selected = {};
  private long[] steps = {};

  // The columns with a date whose day and month can be exchanged, or cannot; and with one as text.
  private final BitSet withEarlyDay = new BitSet();
  private final BitSet withLateDay = new BitSet();
  private final Map<Integer, InputException> withTextDate = new HashMap<>();

  SheetCursor(SheetText sheet, String name, TableRequest request) {
    super(new TextInput(sheet.file, sheet.finish()), asText(request));
    this.sheet = sheet;
    this.name = name;
    areColumnsNamed = !request.columns().isEmpty();
  }

  private static TableRequest asText(TableRequest request) {
    TableRequest.Dialect given = request.dialect();
    return new TableRequest(
        new TableRequest.Dialect(
            UTF_8,
            '\t',
            given.decimal(),
            given.comment(),
            given.hasHeader(),
            given.skip(),
            given.skipFooter(),
            null),
        request.time(),
        request.columns(),
        request.pivot(),
        request.missing(),
        request.errors(),
        request.quality(),
        request.groupBy());
  }

  @Override
  String format() {
    int errors = Arrays.stream(selected).map(i -> sheet.column(i).errorCells).sum();
    return "xlsx, sheet "
        + quoted(name)
        + super.format().replaceFirst("^text[^,]*", "").replace(" line ", " row ")
        + (errors == 0 ? "" : ", error cells taken as missing: " + errors);
  }

  @Override
  void select(BitSet columns, boolean countsRows) {
    super.select(columns, countsRows);
    selected = columns.stream().toArray();
    steps = new long[columns.length()];
    columns.stream().forEach(i -> steps[i] = sheet.column(i).step(header().line()));
  }

  /** Only numbers may be a column that lacks its name, and that the user expects to be read. */
  @Override
  boolean mayLieBeside(Cell cell) {
    return areColumnsNamed || !cell.startsWithDigit();
  }

  @Override
  boolean next() {
    if (!super.next()) {
      // A spreadsheet that expects the month first converts 01/03/2021, and leaves 13/03/2021.
      for (int column : selected) {
        InputException mixed = withTextDate.get(column);
        if (mixed != null && withEarlyDay.get(column) && !withLateDay.get(column)) {
          throw mixed;
        }
      }
      return false;
    }
    for (int column : selected) {
      SheetColumn whole = sheet.column(column);
      if (whole.firstBlankFormula == line && !whole.hasComputedFormula) {
        throw error(
            column, "is from a formula that was never computed; open the workbook, and save it");
      }
      convertTime(column, steps[column]);
    }
    return true;
  }

  private void convertTime(int column, long step) {
    Cell cell = cells[column];
    if (cell.length() == DATE_LENGTH && cell.bytes[cell.from + 10] == 'T') {
      try {
        LocalDateTime date = LocalDateTime.parse(cell.toString(), SheetText.DATE);
        long micros = 1000 * date.toInstant(ZoneOffset.UTC).toEpochMilli();
        cell.setTime(Cell.Type.LOCAL_TIME, RoundedSerials.round(micros, step));
        if (date.getDayOfMonth() != date.getMonthValue()) {
          (date.getDayOfMonth() > 12 ? withLateDay : withEarlyDay).set(column);
        }
      } catch (DateTimeParseException e) {
        // It stays text.
      }
    } else if (cell.length() > 5) {
      String text = cell.toString();
      Matcher clock = CLOCK.matcher(text);
      if (clock.matches()) {
        long minutes = 60L * Integer.parseInt(clock.group(1)) + Integer.parseInt(clock.group(2));
        long millis = 60_000 * minutes + Integer.parseInt(clock.group(3) + clock.group(4));
        long micros = RoundedSerials.round(1000 * millis, step);
        cell.set(SheetText.clock(micros).replace(".000", "").getBytes(UTF_8));
      } else if (YEAR_LAST.matcher(text).lookingAt()) {
        withTextDate.computeIfAbsent(
            column,
            any ->
                error(
                    column,
                    "is text among date cells, whose day and month the spreadsheet may have"
                        + " exchanged; read the file that it was imported from"));
      }
    }
  }
}
