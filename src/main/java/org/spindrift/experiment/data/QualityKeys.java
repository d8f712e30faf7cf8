package org.spindrift.experiment.data;

import java.util.List;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** The keys for each value's own error and quality flag, which tables and grids share. */
public final class QualityKeys {
  static final List<Key> KEYS =
      List.of(
          Key.optional(
              "error-deviation",
              "none",
              "the column or variable of each value's standard deviation"),
          Key.optional("error-variance", "none", "the column or variable of each value's variance"),
          Key.optional(
              "quality", "none", "a section that chooses the values to use by their flags"));

  public static final Key COLUMN =
      Key.required("column", "of a table: the column of flags, or one for each value");
  public static final Key VARIABLE =
      Key.required("variable", "of NetCDF files: the variable of flags");

  public static final List<Key> FLAG_KEYS =
      List.of(
          Key.optional("keep", "any", "the flags of the values to keep"),
          Key.optional("at-least", "none", "in place of keep: the least flag to keep"),
          Key.optional("at-most", "none", "in place of keep: the greatest flag to keep"));

  /**
   * A sensor's quality section, which is empty if it has none.
   *
   * @param least infinite if it is not set, as is {@code most}
   */
  record Quality(Section section, double least, double most) {}

  private QualityKeys() {}

  /** {@code flags} is the key that says where the flags are. */
  static Quality quality(Section sensor, Key flags) {
    Section quality = sensor.child("quality").allow(Key.join(FLAG_KEYS, flags));
    quality.atMostOne("at-least", "keep");
    quality.atMostOne("at-most", "keep");
    if (sensor.has("quality") && Key.names(FLAG_KEYS).stream().noneMatch(quality::has)) {
      throw quality.error("keep", "is missing; list the flags to keep, or set at-least or at-most");
    }
    return new Quality(
        quality,
        quality.has("at-least") ? quality.number("at-least") : Double.NEGATIVE_INFINITY,
        quality.has("at-most") ? quality.number("at-most") : Double.POSITIVE_INFINITY);
  }

  static boolean hasDeviations(Section sensor) {
    return sensor.has("error-deviation");
  }

  /** The key that names the values' own errors, if they have any. */
  static String errorKey(Section sensor) {
    sensor.atMostOne("error-deviation", "error-variance");
    return hasDeviations(sensor) ? "error-deviation" : "error-variance";
  }
}
