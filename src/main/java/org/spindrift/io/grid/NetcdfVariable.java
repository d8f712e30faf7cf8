package org.spindrift.io.grid;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.spindrift.settings.TextValues;

/** One array of an open file. Anything but numbers counts as {@link NetcdfType#CHAR}. */
record NetcdfVariable(
    NetcdfFile file,
    String name,
    List<String> dimensions,
    int[] shape,
    NetcdfType type,
    Map<String, NetcdfAttribute> attributes) {
  /** A NetCDF attribute: a text, or numbers. */
  record NetcdfAttribute(NetcdfType type, String text, double... numbers) {
    static final NetcdfAttribute ABSENT = new NetcdfAttribute(NetcdfType.CHAR, "");

    /** A text that spells a number also counts as one, since some writers store numbers so. */
    static NetcdfAttribute of(String written) {
      String text = written.replace('\0', ' ').strip();
      double number = TextValues.number(text);
      return new NetcdfAttribute(
          NetcdfType.CHAR, text, Double.isNaN(number) ? new double[0] : new double[] {number});
    }

    static NetcdfAttribute read(NetcdfType type, ByteBuffer bytes, int count) {
      if (type == NetcdfType.CHAR) {
        return of(StandardCharsets.UTF_8.decode(bytes.limit(count)).toString());
      }
      double[] numbers = new double[count];
      type.read(bytes, numbers, 0, count);
      return new NetcdfAttribute(type, "", numbers);
    }
  }

  boolean has(String attribute) {
    return attributes.containsKey(attribute);
  }

  NetcdfAttribute attribute(String name) {
    return attributes.getOrDefault(name, NetcdfAttribute.ABSENT);
  }

  String text(String name) {
    return attribute(name).text;
  }

  String lowerText(String name) {
    return text(name).toLowerCase(Locale.ROOT);
  }

  int length(String dimension) {
    return shape[dimensions.indexOf(dimension)];
  }

  /** A name without the groups that hold it. */
  static String baseName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** The name as a message shows it. */
  @Override
  public String toString() {
    return TextValues.quoted(name);
  }
}
