package org.spindrift.io.grid;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.spindrift.settings.TextValues;

/** One array of an open file. Anything but numbers counts as {@link NetcdfType#CHAR}. */
record NetcdfVariable(
    NetcdfFile file,
    String name,
    List<String> dimensions,
    int[] shape,
    NetcdfType type,
    Map<String, NetcdfAttribute> attributes) {
  private static final Pattern SEPARATOR = Pattern.compile("[\\s,]+");

  /** A NetCDF attribute: a text, or numbers. */
  record NetcdfAttribute(NetcdfType type, String text, double... numbers) {
    static final NetcdfAttribute ABSENT = new NetcdfAttribute(NetcdfType.CHAR, "");

    /** A text that spells numbers also counts as those, since some writers store numbers so. */
    static NetcdfAttribute of(String written) {
      String text = written.replace('\0', ' ').strip();
      // CDL's suffixes, as in 1b or -999.f, are sometimes copied into the text.
      double[] numbers =
          SEPARATOR
              .splitAsStream(text)
              .mapToDouble(word -> TextValues.number(word.replaceFirst("(?<=[\\d.])[bsfL]$", "")))
              .toArray();
      return new NetcdfAttribute(
          NetcdfType.CHAR,
          text,
          Arrays.stream(numbers).anyMatch(Double::isNaN) ? new double[0] : numbers);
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

  /** An attribute that is a list of words. */
  List<String> words(String name) {
    return SEPARATOR.splitAsStream(text(name)).filter(word -> !word.isEmpty()).toList();
  }

  /** An attribute that must be one finite number. */
  double number(String name) {
    double[] numbers = attribute(name).numbers();
    if (numbers.length != 1 || !Double.isFinite(numbers[0])) {
      throw file.error("the %s of %s is not one finite number; mend the attribute", name, this);
    }
    return numbers[0];
  }

  /** The place of a dimension among its own, or -1. */
  int axis(String dimension) {
    return dimensions.indexOf(dimension);
  }

  int length(String dimension) {
    return shape[axis(dimension)];
  }

  /** The number of its values, which may overflow an integer. */
  double size() {
    return GridLimits.product(shape);
  }

  boolean isText() {
    return type == NetcdfType.CHAR;
  }

  /** Whether it has one dimension, and that dimension's name. */
  boolean isCoordinateVariable() {
    return shape.length == 1 && baseName(dimensions.get(0)).equals(baseName(name));
  }

  NetcdfVariable requireDistinctDimensions() {
    if (Set.copyOf(dimensions).size() < dimensions.size() || dimensions.contains("")) {
      throw file.error(
          "%s has one dimension twice, or dimensions without names; name another variable", this);
    }
    return this;
  }

  /** All its values as they are stored. */
  double[] stored() {
    double[] values = new double[file.checkedSize(size(), this)];
    if (values.length > 0) {
      file.read(this, Hyperslab.whole(shape), values);
    }
    return values;
  }

  /** All its values, unpacked. */
  double[] values() {
    double[] values = stored();
    ValuePacking packing = new ValuePacking(this);
    Arrays.setAll(values, i -> packing.unpack(values[i]));
    return values;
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
