package org.spindrift.geometry;

import java.util.Arrays;
import java.util.List;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** The values of model.geometry.type that need no file. Each is given the number of components. */
public final class GeometryTypes {

  public static final List<Kind<Integer, Geometry>> KINDS =
      List.of(
          new Kind<>(
              "ring", "points one apart on a circle", List.of(), (keys, n) -> Geometry.ring(n)),
          new Kind<>(
              "line",
              "points on a line",
              List.of(Key.optional("x", "0, 1, 2, ...", "each component's position")),
              (keys, n) -> keys.has("x") ? Geometry.line(axis(keys, "x", n)) : Geometry.line(n)),
          new Kind<>(
              "plane",
              "points one apart in rows of equal length, or anywhere",
              List.of(
                  Key.optional("columns", "none", "the length of a row"),
                  Key.required("x", "without columns: each component's first coordinate"),
                  Key.required("y", "without columns: each component's second coordinate")),
              GeometryTypes::plane),
          new Kind<>(
              "sphere",
              "points on the Earth; distances are in km",
              List.of(
                  Key.required("latitude", "each component's, in degrees"),
                  Key.required("longitude", "each component's, in degrees")),
              GeometryTypes::sphere));

  private GeometryTypes() {}

  private static double[] axis(Section section, String name, int size) {
    return new ArrayKeys(section).vector(name, size, ArrayKeys.PER_COMPONENT);
  }

  private static Geometry plane(Section section, int size) {
    if (!section.has("columns")) {
      return Geometry.plane(axis(section, "x", size), axis(section, "y", size));
    }
    if (section.has("x") || section.has("y")) {
      throw section.error(
          "columns", "cannot stand beside x and y; keep one way to place the points");
    }
    int columns = section.whole("columns", 1, size);
    section.expect(
        size % columns == 0, "columns", "a number that divides the " + size + " components");
    return Geometry.plane(columns, size / columns);
  }

  private static Geometry sphere(Section section, int size) {
    double[] latitudes = axis(section, "latitude", size);
    boolean isValid = Arrays.stream(latitudes).allMatch(latitude -> Math.abs(latitude) <= 90);
    section.expect(isValid, "latitude", "degrees from -90 to 90");
    return Geometry.sphere(latitudes, axis(section, "longitude", size));
  }
}
