package org.spindrift.method.ensemble.local;

/** Checks on the sizes of arrays. */
final class ArrayChecks {
  private ArrayChecks() {}

  static void require(String name, double[][] values, int members, int length) {
    if (values.length != members) {
      throw new IllegalArgumentException(
          "The " + name + " have " + values.length + " members, not " + members);
    }
    for (double[] member : values) {
      requireLength(name, member, length);
    }
  }

  static void requireLength(String name, double[] values, int length) {
    if (values.length != length) {
      throw new IllegalArgumentException(
          "The " + name + " have length " + values.length + ", not " + length);
    }
  }
}
