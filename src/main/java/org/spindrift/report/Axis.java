package org.spindrift.report;

import java.util.List;

/**
 * The scale is linear, log, always-log, downward or date; or labels or map, whose values index
 * labels.
 */
record Axis(String name, String scale, List<String> labels) {
  Axis(String name, String scale) {
    this(name, scale, List.of());
  }

  static Axis linear(String name) {
    return new Axis(name, "linear");
  }

  /** The script falls back to a linear scale where the values span little or are not positive. */
  static Axis log(String name) {
    return new Axis(name, "log");
  }
}
