package org.spindrift.report;

import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Writes JSON that can stand inside a script element, whatever its texts hold. */
final class Json {
  private static final int MOST_LETTERS = 1000;

  private final StringBuilder out = new StringBuilder();

  private Json() {}

  static String of(Object value) {
    Json json = new Json();
    json.write(value);
    return json.out.toString();
  }

  private void write(Object value) {
    if (value instanceof double[] numbers) {
      numbers(numbers);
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
    } else if (value instanceof Figure figure) {
      write(
          Map.of(
              "title",
              figure.title(),
              "x",
              figure.x(),
              "y",
              figure.y(),
              "traces",
              figure.traces()));
    } else if (value instanceof Figure.Axis axis) {
      write(Map.of("name", axis.name(), "scale", axis.scale(), "labels", axis.labels()));
    } else if (value instanceof Figure.Trace trace) {
      write(
          Map.of(
              "style",
              trace.style(),
              "name",
              trace.name(),
              "method",
              trace.method(),
              "columns",
              trace.columns()));
    } else {
      text(value.toString());
    }
  }

  /** Control characters, which an SVG file cannot hold, become spaces. */
  private void text(String text) {
    out.append('"');
    for (int i = 0; i < Math.min(text.length(), MOST_LETTERS); i++) {
      char letter = text.charAt(i);
      if (letter > '~' || "\"\\<>&".indexOf(letter) >= 0) {
        out.append("\\u").append(HexFormat.of().toHexDigits(letter));
      } else {
        out.append(letter < ' ' ? ' ' : letter);
      }
    }
    out.append(text.length() > MOST_LETTERS ? "...\"" : "\"");
  }

  /** Keeps five digits of each value, or of the range where that is finer, as it is for dates. */
  private void numbers(double[] values) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (double value : values) {
      least = value < least ? value : least;
      most = value > most ? value : most;
    }
    out.append('[');
    for (int i = 0; i < values.length; i++) {
      double value = values[i];
      out.append(i == 0 ? "" : ",");
      double digits = 4 - Math.floor(Math.log10(Math.min(Math.abs(value), most - least)));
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
