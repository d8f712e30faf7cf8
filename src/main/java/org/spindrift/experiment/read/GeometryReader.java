package org.spindrift.experiment.read;

import java.util.Arrays;
import java.util.List;
import org.spindrift.geometry.Geometry;
import org.spindrift.io.files.Location;
import org.spindrift.math.linalg.ArrayKeys;
import org.spindrift.model.ModelKeys;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** The values of model.geometry.type. */
public final class GeometryReader {
  private static final Key X = Key.optional("x", "0, 1, 2, ...", "each component's position");

  public static final List<Kind<Context, Geometry>> KINDS =
      List.of(
          new Kind<>(
              "ring",
              "points one apart on a circle",
              List.of(),
              (section, state) -> Geometry.ring(state.size)),
          new Kind<>(
              "line",
              "points on a line",
              List.of(X),
              (section, state) ->
                  section.has("x")
                      ? Geometry.line(axis(section, "x", state.size))
                      : Geometry.line(state.size)),
          new Kind<>(
              "plane",
              "points one apart in rows of equal length, or anywhere",
              List.of(
                  Key.optional("columns", "none", "the length of a row"),
                  Key.required("x", "without columns: each component's first coordinate"),
                  Key.required("y", "without columns: each component's second coordinate")),
              (section, state) -> plane(section, state.size)),
          new Kind<>(
              "sphere",
              "points on the Earth; distances are in km",
              List.of(
                  Key.required("latitude", "each component's, in degrees"),
                  Key.required("longitude", "each component's, in degrees")),
              (section, state) -> sphere(section, state.size)),
          new Kind<>(
              "grid",
              "the unmasked cells of a NetCDF grid, which give the model's dimension; distances are"
                  + " in km",
              GridKeys.GEOMETRY,
              (section, state) -> Grids.geometry(state.model, state.size, state.file)));

  private GeometryReader() {}

  /** The model's section, its number of components, and the experiment file. */
  record Context(Section model, int size, Location file) {}

  static Geometry read(Section model, int dimension, Location file) {
    return Kind.read(KINDS, model.child("geometry"), new Context(model, dimension, file));
  }

  private static double[] axis(Section section, String name, int size) {
    return new ArrayKeys(section).vector(name, size, ModelKeys.PER_COMPONENT);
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
    if (size % columns != 0) {
      throw section.wrong("columns", "a number that divides the %d components".formatted(size));
    }
    return Geometry.plane(columns, size / columns);
  }

  private static Geometry sphere(Section section, int size) {
    double[] latitudes = axis(section, "latitude", size);
    if (Arrays.stream(latitudes).anyMatch(latitude -> Math.abs(latitude) > 90)) {
      throw section.wrong("latitude", "degrees from -90 to 90");
    }
    return Geometry.sphere(latitudes, axis(section, "longitude", size));
  }
}
