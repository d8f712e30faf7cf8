package org.spindrift.io.grid;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What a file's header says of one array. Anything but numbers counts as {@link NetcdfType#CHAR}.
 */
record Variable(
    String name,
    List<String> dimensions,
    int[] shape,
    NetcdfType storage,
    Map<String, Attribute> attributes) {
  /** Empty if there is no such attribute. */
  String text(String attribute) {
    Attribute found = attributes.get(attribute);
    return found == null ? "" : found.text();
  }

  String lowerText(String attribute) {
    return text(attribute).toLowerCase(Locale.ROOT);
  }

  double[] numbers(String attribute) {
    Attribute found = attributes.get(attribute);
    return found == null ? new double[0] : found.numbers();
  }

  int length(String dimension) {
    return shape[dimensions.indexOf(dimension)];
  }

  /** A name without the groups that hold it. */
  static String bare(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
