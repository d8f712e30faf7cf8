package org.spindrift.report;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.spindrift.report.Figure.Axis;
import org.spindrift.report.Figure.Trace;

/**
 * JSON text that is safe inside a script element, whatever its strings hold, with numbers rounded
 * to keep the page small. It encodes lists, maps, figures, cards, arrays of doubles and other Json;
 * anything else becomes a string.
 */
final class Json {
  private static final int MAX_STRING_LENGTH = 1000;

  private final StringBuilder out = new StringBuilder();

  Json(Object value) {
    write(value);
  }

  int length() {
    return out.length();
  }

  @Override
  public String toString() {
    return out.toString();
  }

  private void write(Object value) {
    if (value instanceof Json json) {
      out.append(json.out);
    } else if (value instanceof double[] numbers) {
      writeNumbers(numbers);
    } else if (value instanceof List<?> list) {
      out.append('[');
      for (int i = 0; i < list.size(); i++) {
        out.append(i == 0 ? "" : ",");
        write(list.get(i));
      }
      out.append(']');
    } else if (value instanceof Map<?, ?> map) {
      String comma = "";
      out.append('{');
      for (Map.Entry<?, ?> field : new TreeMap<>(map).entrySet()) {
        out.append(comma).append('"').append(field.getKey()).append("\":");
        write(field.getValue());
        comma = ",";
      }
      out.append('}');
    } else if (value instanceof Figure f) {
      write(Map.of("title", f.title(), "x", f.x(), "y", f.y(), "traces", f.traces()));
    } else if (value instanceof Axis a) {
      write(Map.of("name", a.name(), "scale", a.scale(), "labels", a.labels()));
    } else if (value instanceof Trace t) {
      write(
          Map.of(
              "style", t.style(), "name", t.name(), "method", t.method(), "columns", t.columns()));
    } else if (value instanceof Headline.Card c) {
      write(
          Map.of(
              "title",
              c.title(),
              "verdict",
              c.verdict(),
              "columns",
              c.columns(),
              "rows",
              c.rows()));
    } else {
      writeString(value.toString());
    }
  }

  /** Control characters, which an SVG file cannot hold, become spaces. */
  private void writeString(String text) {
    out.append('"');
    for (int i = 0; i < Math.min(text.length(), MAX_STRING_LENGTH); i++) {
      char c = text.charAt(i);
      if (c > '~' || "\"\\<>&".indexOf(c) >= 0) {
        out.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        out.append(c < ' ' ? ' ' : c);
      }
    }
    out.append(text.length() > MAX_STRING_LENGTH ? "...\"" : "\"");
  }

  /** Keeps five digits of each value, or of the range where that is finer, as it is for dates. */
  private void writeNumbers(double[] values) {
    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      min = value < min ? value : min;
      max = value > max ? value : max;
    }
    out.append('[');
    for (int i = 0; i < values.length; i++) {
      double value = values[i];
      out.append(i == 0 ? "" : ",");
      double digits = 4 - Math.floor(Math.log10(Math.min(Math.abs(value), max - min)));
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
    out.append(']');
  }
}
