package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.Row;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/**
 * A sheet as text split at tabs, so that its titles, header and footer are found as a text's are.
 * Each line has the number of its row, and the columns run from the first to the last that is used.
 */
final class SheetText {
  /** How a date is written. Text that looks so means the same. */
  static final DateTimeFormatter DATE = DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS");

  private static final int MAX_BYTES = 1 << 30;
  private static final int MAX_ROWS = 1 << 20;
  private static final int MAX_COLUMNS = 1 << 14;
  private static final long MILLIS_PER_DAY = 86_400_000;
  private static final long LAST_SERIAL = 2_957_000;
  private static final Pattern ERROR = Pattern.compile("#[A-Z][A-Z0-9/_]*[!?]|#N/A");
  private static final Pattern STARTS_AS_NUMBER = Pattern.compile("\\s*[-+.,]?[0-9]");

  /** Literal text, a colour, a locale or a condition in a number format, but no elapsed time. */
  private static final Pattern LITERAL =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general|[ap]m?/[ap]m?");

  final Location file;
  private final long maxSize;
  private final long origin;
  private final boolean awaitsCalculation;
  private final MergedCells merged;
  private final char decimalMark;
  private final List<SheetColumn> columns = new ArrayList<>();
  private final Map<Integer, Display> displays = new HashMap<>();
  private final List<Line> lines = new ArrayList<>();
  private int firstColumn = MAX_COLUMNS;
  private int lastRow;
  private long size;

  /** What a number format makes of a number. */
  private enum Display {
    NUMBER,
    DATE,
    TIME
  }

  private record Line(int row, int cells, byte[] text) {}

  SheetText(
      Location file,
      boolean isFrom1904,
      boolean awaitsCalculation,
      MergedCells merged,
      TableRequest request) {
    this.merged = merged;
    this.file = file;
    maxSize = Math.min(MAX_BYTES, TableLimits.unpackedBytes(file.length()));
    this.awaitsCalculation = awaitsCalculation;
    origin = (isFrom1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).toEpochDay();
    decimalMark = Objects.requireNonNullElse(request.dialect().decimal(), '.');
  }

  /** Whether a cell holds a number or a date, if only as text. */
  static boolean isValue(org.dhatim.fastexcel.reader.@Nullable Cell cell) {
    return cell != null && STARTS_AS_NUMBER.matcher(cell.getText()).lookingAt();
  }

  void add(Row row) {
    lastRow = Math.max(lastRow + 1, row.getRowNum());
    if (lastRow > MAX_ROWS || row.getCellCount() > MAX_COLUMNS) {
      throw new IllegalArgumentException("a cell lies outside the sheet");
    }
    StringBuilder line = new StringBuilder();
    int cells = 0;
    boolean hasOwnCell = false;
    for (int i = 0; i < row.getCellCount(); i++) {
      org.dhatim.fastexcel.reader.Cell cell = row.getCell(i);
      String text = cell == null ? "" : text(cell);
      if (cell == null || text.isEmpty()) {
        text = merged.at(lastRow, i);
      } else {
        // A number is a label only in the first column. Elsewhere it would be observed twice.
        if (i <= firstColumn || Double.isNaN(TextValues.number(text.replace(',', '.')))) {
          merged.add(cell.getAddress(), text);
        }
        hasOwnCell = true;
      }
      grow(text.length() + 1);
      if (!text.isEmpty()) {
        line.append("\t".repeat(i - Math.max(0, cells - 1))).append(text);
        firstColumn = Math.min(firstColumn, i);
        cells = i + 1;
      }
    }
    if (hasOwnCell) {
      lines.add(new Line(lastRow, cells, line.toString().getBytes(UTF_8)));
    }
  }

  /** A long shared text, or a cell far to the right, costs little in the file and much here. */
  private void grow(long bytes) {
    size += bytes;
    if (size > maxSize) {
      throw new InputException(
          "%s has a sheet that unpacks to more than the limit of %,d MB; clear its stray cells, or"
              + " save it as CSV",
          file, maxSize >> 20);
    }
  }

  private String text(org.dhatim.fastexcel.reader.Cell cell) {
    SheetColumn column = at(cell.getColumnIndex());
    String raw = Objects.requireNonNullElse(cell.getRawValue(), "");
    if (cell.getType() == CellType.FORMULA && cell.getFormula() != null) {
      if (cell.getRawValue() == null || (awaitsCalculation && raw.matches("0?"))) {
        column.firstBlankFormula =
            column.firstBlankFormula > 0 ? column.firstBlankFormula : lastRow;
      } else {
        column.hasComputedFormula = true;
      }
      if (cell.getRawValue() == null
          || (raw.isEmpty() && awaitsCalculation && !cell.getFormula().contains("\"\""))) {
        return plain("=" + cell.getFormula());
      }
    }
    if (cell.getValue() instanceof BigDecimal number) {
      return number(number, display(cell.getDataFormatId(), cell.getDataFormatString()), column);
    }
    if (cell.getType() != CellType.STRING && ERROR.matcher(raw).matches()) {
      column.errorCells++;
      return Cell.ERROR_VALUES.contains(raw) ? raw : "#N/A";
    }
    return plain(raw);
  }

  private static String plain(String text) {
    String line = text.replace('\t', ' ').replace('\n', ' ').replace('\r', ' ').strip();
    return line.contains("\"") ? '"' + line.replace("\"", "\"\"") + '"' : line;
  }

  /** The formats that have a number and no code are those of ECMA-376, part 1, 18.8.30. */
  private Display display(@Nullable Integer id, @Nullable String code) {
    if (id == null) {
      return Display.NUMBER;
    }
    if (code == null) {
      boolean isEastAsianDate = (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
      return id == 32 || id == 33 ? Display.TIME : isEastAsianDate ? Display.DATE : Display.NUMBER;
    }
    return displays.computeIfAbsent(id, any -> display(code));
  }

  private static Display display(String code) {
    String letters = LITERAL.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("");
    if (letters.matches(".*[#?].*|[^s]*0.*")) {
      return Display.NUMBER;
    }
    // An m is a minute beside hours or seconds, and otherwise a month.
    if (letters.matches(".*[yd].*|[^hs]*m[^hs]*")) {
      return Display.DATE;
    }
    return letters.matches(".*[hs].*") ? Display.TIME : Display.NUMBER;
  }

  private String number(BigDecimal number, Display display, SheetColumn column) {
    double value = number.doubleValue();
    if (display == Display.NUMBER || value < 0 || value > LAST_SERIAL) {
      boolean isWhole = value == Math.rint(value) && Math.abs(value) < 1e15;
      return isWhole ? Long.toString((long) value) : number.toString().replace('.', decimalMark);
    }
    column.addSerial(lastRow, value);
    long millis = millis(value);
    // A time of day may run past midnight, but far beyond that it hides a date.
    if (value < (display == Display.TIME ? 366 : 1)) {
      return clock(1000 * millis);
    }
    // Excel counts a 29 February 1900, so the days before it lie one later.
    long day = millis / MILLIS_PER_DAY + origin + (origin < -25_000 && value < 60 ? 1 : 0);
    int nanos = (int) (millis % 1000) * 1_000_000;
    long second = day * 86_400 + millis % MILLIS_PER_DAY / 1000;
    return DATE.format(LocalDateTime.ofEpochSecond(second, nanos, ZoneOffset.UTC));
  }

  /** A spreadsheet keeps times to the millisecond. */
  static long millis(double serial) {
    return Math.round(serial * MILLIS_PER_DAY);
  }

  /** As 07:30:00.000, where the hours may be 24 or more. */
  static String clock(long micros) {
    long seconds = micros / DateParser.SECOND;
    return String.format(
        Locale.ROOT,
        "%02d:%02d:%02d.%03d",
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60,
        micros / 1000 % 1000);
  }

  private SheetColumn at(int index) {
    while (columns.size() <= index) {
      columns.add(new SheetColumn());
    }
    return columns.get(index);
  }

  /** A column by its place in the text. */
  SheetColumn column(int index) {
    return at(firstColumn + index);
  }

  /** Gives the text once, with every row padded to the widest, as a spreadsheet saves CSV. */
  InputStream finish() {
    int width = lines.stream().mapToInt(Line::cells).max().orElse(0);
    lines.forEach(line -> grow(width - line.cells));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int row = 0;
    for (Line line : lines) {
      out.writeBytes("\n".repeat(line.row - row - 1).getBytes(UTF_8));
      out.write(line.text, firstColumn, line.text.length - firstColumn);
      out.writeBytes(("\t".repeat(width - line.cells) + "\n").getBytes(UTF_8));
      row = line.row;
    }
    lines.clear();
    return new ByteArrayInputStream(out.toByteArray());
  }
}
