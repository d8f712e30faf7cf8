package org.spindrift.io.grid;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.spindrift.io.time.CfCalendar;

/**
 * One variable's values as a column of a {@link NetcdfTable}. Of the three arrays, which go by
 * element, only those of its kind are filled.
 *
 * @param elements each row's element, or -1 if it has none
 * @param numbers unpacked, with NaN for what is missing; dates have them too
 * @param micros since 1970, for dates
 * @param texts empty where they are missing
 * @param hasZone whether the units of its dates name a time zone
 */
public record NetcdfColumn(
    IntUnaryOperator elements,
    double[] numbers,
    long[] micros,
    String[] texts,
    boolean hasZone,
    CfCalendar calendar,
    FlagMeanings flags) {
  private static final String ZONE = ".*(z|utc|gmt|(:[\\d.]+| )[+-][\\d:]+)";

  static NetcdfColumn ofNumbers(
      NetcdfVariable variable, IntUnaryOperator elements, boolean wantsDates) {
    double[] numbers = variable.values();
    String units = variable.lowerText("units");
    boolean isDated = wantsDates && CfTimeUnits.givesDates(variable);
    boolean isPacked = variable.has("scale_factor") || variable.has("add_offset");
    if (variable.type() == NetcdfType.FLOAT && !isPacked && !isDated) {
      // By their shortest digits, so that 0.1 and a code such as -99.9 are what was written.
      Arrays.setAll(numbers, i -> Double.parseDouble(Float.toString((float) numbers[i])));
    }
    long[] micros = isDated ? dates(variable, numbers) : new long[0];
    return new NetcdfColumn(
        elements,
        numbers,
        micros,
        new String[0],
        units.matches(ZONE),
        isDated ? CfTimeUnits.of(variable).calendarOf(micros) : CfCalendar.PROLEPTIC_GREGORIAN,
        FlagMeanings.of(variable));
  }

  /** {@code rank} is that of the texts, which leaves out a last dimension of characters. */
  static NetcdfColumn ofTexts(NetcdfVariable variable, IntUnaryOperator elements, int rank) {
    NetcdfFile file = variable.file();
    String[] texts =
        file.holdsStrings(variable) ? file.readStrings(variable) : joinCharacters(variable, rank);
    String fill = variable.text("_FillValue");
    for (int i = 0; i < texts.length; i++) {
      int end = texts[i].indexOf('\0');
      String text = (end < 0 ? texts[i] : texts[i].substring(0, end)).strip();
      boolean isMissing =
          text.replace(fill, "").isEmpty() || text.equals(variable.text("missing_value"));
      texts[i] = isMissing ? "" : text;
    }
    return new NetcdfColumn(
        elements,
        new double[0],
        new long[0],
        texts,
        false,
        CfCalendar.PROLEPTIC_GREGORIAN,
        FlagMeanings.of(variable));
  }

  private static String[] joinCharacters(NetcdfVariable variable, int rank) {
    double[] codes = variable.stored();
    double count = GridLimits.product(Arrays.copyOf(variable.shape(), rank));
    String[] texts = new String[variable.file().checkedSize(count, variable)];
    byte[] bytes = new byte[texts.length == 0 ? 0 : codes.length / texts.length];
    for (int i = 0; i < texts.length; i++) {
      for (int at = 0; at < bytes.length; at++) {
        bytes[at] = (byte) codes[i * bytes.length + at];
      }
      String text = new String(bytes, UTF_8);
      texts[i] = text.indexOf('\uFFFD') < 0 ? text : new String(bytes, ISO_8859_1);
    }
    return texts;
  }

  private static long[] dates(NetcdfVariable time, double[] numbers) {
    try {
      CfTimeUnits units = CfTimeUnits.of(time);
      boolean isFloat = time.type() == NetcdfType.FLOAT;
      return Arrays.stream(numbers)
          .mapToLong(value -> Double.isNaN(value) ? 0 : units.micros(value, isFloat))
          .toArray();
    } catch (DateTimeException e) {
      throw time.file()
          .error(
              "the values of %s cannot be dates: %s; set time-format = number to take them as plain"
                  + " numbers",
              time, String.valueOf(e.getMessage()));
    }
  }

  /** The number of elements. */
  public int size() {
    return Math.max(numbers.length, texts.length);
  }

  public boolean isMissing(int element) {
    return element < 0
        || (texts.length > 0 ? texts[element].isEmpty() : Double.isNaN(numbers[element]));
  }

  /** An element as the name of a station or a level. */
  public String label(int element) {
    if (isMissing(element)) {
      return "";
    }
    if (micros.length > 0) {
      return Instant.EPOCH.plus(micros[element], ChronoUnit.MICROS).toString();
    }
    if (texts.length > 0) {
      return texts[element];
    }
    double number = numbers[element];
    return number == (long) number ? Long.toString((long) number) : Double.toString(number);
  }
}
