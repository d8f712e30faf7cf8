package org.spindrift.report;

import static java.util.stream.Collectors.joining;

import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * JSON text that is safe inside a script element, whatever its strings hold, with numbers rounded
 * to keep the page small.
 */
record Json(String text) {
  private static final int MAX_STRING_LENGTH = 1000;

  /** Encodes lists, maps, records, arrays of doubles and other Json; all else becomes a string. */
  static Json of(Object value) {
    return new Json(encode(value));
  }

  private static String encode(Object value) {
    if (value instanceof Json json) {
      return json.text;
    } else if (value instanceof double[] numbers) {
      return numbers(numbers);
    } else if (value instanceof List<?> list) {
      return list.stream().map(Json::encode).collect(joining(",", "[", "]"));
    } else if (value instanceof Map<?, ?> map) {
      return new TreeMap<>(map)
          .entrySet().stream()
              .map(field -> encode(field.getKey()) + ":" + encode(field.getValue()))
              .collect(joining(",", "{", "}"));
    }
    return value instanceof Record ? encode(fields(value)) : string(value.toString());
  }

  private static Map<String, Object> fields(Object record) {
    Map<String, Object> fields = new TreeMap<>();
    try {
      for (RecordComponent field : record.getClass().getRecordComponents()) {
        fields.put(field.getName(), field.getAccessor().invoke(record));
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
    return fields;
  }

  /** Control characters, which an SVG file cannot hold, become spaces. */
  private static String string(String text) {
    StringBuilder out = new StringBuilder("\"");
    for (int i = 0; i < Math.min(text.length(), MAX_STRING_LENGTH); i++) {
      char c = text.charAt(i);
      if (c > '~' || "\"\\<>&".indexOf(c) >= 0) {
        out.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        out.append(c < ' ' ? ' ' : c);
      }
    }
    return out + (text.length() > MAX_STRING_LENGTH ? "...\"" : "\"");
  }

  /** Keeps five digits of each value, or of the range where that is finer, as it is for dates. */
  private static String numbers(double[] values) {
    var known = Arrays.stream(values).filter(value -> !Double.isNaN(value)).summaryStatistics();
    double range = known.getMax() - known.getMin();
    StringBuilder out = new StringBuilder("[");
    for (int i = 0; i < values.length; i++) {
      double value = values[i];
      out.append(i == 0 ? "" : ",");
      double digits = 4 - Math.floor(Math.log10(Math.min(Math.abs(value), range)));
      if (!Double.isFinite(value)) {
        out.append("null");
      } else if (Math.abs(value) < 1e15 && (value == Math.rint(value) || digits <= 0)) {
        out.append(Math.round(value));
      } else if (digits > 0 && digits < 300 && Math.abs(value) * Math.pow(10, digits) < 1e15) {
        out.append(Math.round(value * Math.pow(10, digits))).append("e-").append((int) digits);
      } else {
        out.append(value);
      }
    }
    return out + "]";
  }
}
