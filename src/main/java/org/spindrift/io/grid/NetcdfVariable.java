package org.spindrift.io.grid;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.spindrift.settings.TextValues;

/**
 * What a file's header says of one array. Anything but numbers counts as {@link NetcdfType#CHAR}.
 */
record NetcdfVariable(
    String name,
    List<String> dimensions,
    int[] shape,
    NetcdfType type,
    Map<String, NetcdfAttribute> attributes) {
  /** The name as a message shows it. */
  String quotedName() {
    return TextValues.quoted(name);
  }

  int rank() {
    return shape.length;
  }

  /** Empty if there is no such attribute. */
  String text(String attribute) {
    NetcdfAttribute found = attributes.get(attribute);
    return found == null ? "" : found.text();
  }

  String lowerText(String attribute) {
    return text(attribute).toLowerCase(Locale.ROOT);
  }

  double[] numbers(String attribute) {
    NetcdfAttribute found = attributes.get(attribute);
    return found == null ? new double[0] : found.numbers();
  }

  int length(String dimension) {
    return shape[dimensions.indexOf(dimension)];
  }

  /** A name without the groups that hold it. */
  static String baseName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
