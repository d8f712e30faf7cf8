package org.spindrift.io.grid;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The data type of a Zarr array, in NumPy's terms.
 *
 * @param kind b, i, u or f for numbers, M for dates, S for bytes of text, U for UTF-32, O for texts
 *     of any length, and V for all else
 * @param timeUnit for dates, as ns
 */
record ZarrType(char kind, int itemBytes, String timeUnit) {
  private static final Pattern NUMPY =
      Pattern.compile("[<>|]([biufMSUO])([0-9]{0,6})(?:\\[(\\w+)])?");

  static ZarrType of(JsonNode array) {
    String code = array.has("dtype") ? array.path("dtype").asText() : code(array.path("data_type"));
    Matcher parts = NUMPY.matcher(code);
    if (!parts.matches()) {
      return new ZarrType('V', 1, "");
    }
    char kind = parts.group(1).charAt(0);
    int size = Integer.parseInt("0" + parts.group(2)) * (kind == 'U' ? 4 : 1);
    return new ZarrType(kind, size, parts.group(3) == null ? "" : parts.group(3));
  }

  /** The code that version 2 has for a type of version 3. */
  private static String code(JsonNode type) {
    String name = ZarrArray.nameOf(type);
    JsonNode options = type.path("configuration");
    if (name.matches("(u?int|float)[0-9]{1,2}")) {
      return "|" + name.charAt(0) + Integer.parseInt(name.replaceAll("[a-z]", "")) / Byte.SIZE;
    }
    return switch (name) {
      case "bool" -> "|b1";
      case "string" -> "|O";
      case "null_terminated_bytes" -> "|S" + options.path("length_bytes").asInt();
      case "fixed_length_utf32" -> "|U" + options.path("length_bytes").asInt() / 4;
      case "numpy.datetime64" ->
          options.path("scale_factor").asInt() == 1
              ? "|M8[" + options.path("unit").asText() + "]"
              : "";
      default -> "";
    };
  }

  NetcdfType netcdf() {
    return switch (kind) {
      case 'b', 'i', 'u' -> NetcdfType.ofInteger(itemBytes, kind == 'i');
      case 'M' -> timeUnits().isEmpty() ? NetcdfType.CHAR : NetcdfType.LONG;
      case 'f' ->
          itemBytes == 4 ? NetcdfType.FLOAT : itemBytes == 8 ? NetcdfType.DOUBLE : NetcdfType.CHAR;
      default -> NetcdfType.CHAR;
    };
  }

  /** CF's units for NumPy's dates, and otherwise empty. */
  String timeUnits() {
    String unit =
        Map.of(
                "D", "days", "h", "hours", "m", "minutes", "s", "s", "ms", "ms", "us", "us", "ns",
                "ns")
            .get(timeUnit);
    return unit == null ? "" : unit + " since 1970-01-01";
  }

  /** The texts of an unpacked chunk. Those of any length each follow their length. */
  String[] strings(byte[] bytes, int[] shape, ZarrCodecs codecs) throws IOException {
    ByteBuffer in =
        kind == 'O'
            ? ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN)
            : codecs.items(bytes, shape, itemBytes);
    if (kind == 'O' && codecs.isTransposed()) {
      throw new UnsupportedOperationException("texts that are transposed");
    }
    int count = kind == 'O' ? in.getInt() : bytes.length / itemBytes;
    if (count != GridLimits.product(shape) || count > bytes.length) {
      throw new IOException("a chunk is not as long as its shape says");
    }
    String wide = in.order().equals(ByteOrder.BIG_ENDIAN) ? "UTF-32BE" : "UTF-32LE";
    Charset charset = Charset.forName(kind == 'U' ? wide : "UTF-8");
    String[] strings = new String[count];
    for (int i = 0; i < count; i++) {
      int length = kind == 'O' ? in.getInt() : itemBytes;
      strings[i] = new String(in.array(), in.position(), length, charset);
      in.position(in.position() + length);
    }
    return strings;
  }

  /** An array's fill_value: a number, a truth value, a word such as NaN, or a float's bits. */
  double number(JsonNode value) {
    String text = value.asText();
    if (value.isTextual() && text.startsWith("0x")) {
      long bits = Long.parseUnsignedLong(text.substring(2), 16);
      return itemBytes == 4 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
    }
    double number = value.asDouble(Double.NaN);
    return netcdf() == NetcdfType.FLOAT ? (float) number : number;
  }
}
