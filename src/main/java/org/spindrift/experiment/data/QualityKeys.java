package org.spindrift.experiment.data;

import java.util.List;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/**
 * The keys for each value's own error and quality flag, which tables and grids share.
 *
 * @param section a sensor's quality section, which is empty if it has none
 * @param least the least flag to keep; infinite if it is not set, as is {@code most}
 */
public record QualityKeys(Section section, double least, double most) {
  static final List<Key> KEYS =
      List.of(
          Key.optional(
              "error-deviation", "the column or variable of each value's standard deviation"),
          Key.optional("error-variance", "the column or variable of each value's variance"),
          Key.optional("quality", "a section that chooses the values to use by their flags"));

  static final Key COLUMN =
      Key.required("column", "of a table: the column of flags, or one for each value");
  static final Key VARIABLE = Key.required("variable", "of NetCDF files: the variable of flags");

  private static final List<Key> FLAG_KEYS =
      List.of(
          Key.optional(
              "keep", "any", "the flags of the values to keep, or their NetCDF flag_meanings"),
          Key.optional("at-least", "in place of keep: the least flag to keep"),
          Key.optional("at-most", "in place of keep: the greatest flag to keep"));

  public static final List<Key> SECTION_KEYS = Key.join(FLAG_KEYS, COLUMN, VARIABLE);

  /** {@code flags} is the key that says where the flags are. */
  static QualityKeys read(Section sensor, Key flags) {
    Section quality = sensor.child("quality").allow(Key.join(FLAG_KEYS, flags));
    quality.atMostOne("at-least", "keep");
    quality.atMostOne("at-most", "keep");
    quality.require(
        !sensor.has("quality") || Key.names(FLAG_KEYS).stream().anyMatch(quality::has),
        "keep",
        "is missing; list the flags to keep, or set at-least or at-most");
    return new QualityKeys(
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
