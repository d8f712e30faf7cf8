package org.spindrift.experiment.read;

import com.typesafe.config.ConfigUtil;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.GridLayout;
import org.spindrift.io.files.Location;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;

/** What the other readers ask about grids. Several ask the same, so each answer is read once. */
public final class Grids {

  private Grids() {}

  public static boolean isGridded(Section model) {
    return model.has("geometry")
        && model.child("geometry").has("type")
        && model.child("geometry").text("type").equals("grid");
  }

  /** Whether every cell of the sensors' grids is a series of its own. */
  static boolean isByPixel(Section root) {
    Section sensors = root.child("sensors");
    return root.has("group-by")
        && root.texts("group-by").equals(List.of("pixel"))
        && sensors.names().stream().anyMatch(name -> sensors.child(name).has("variable"));
  }

  /** The components of a gridded state. */
  public static Optional<GridLayout> layout(Section model, Location file) {
    if (!isGridded(model)) {
      return Optional.empty();
    }
    Section geometry = geometrySection(model);
    return Optional.of(
        once(file, GridLayout.class, () -> LayoutReader.state(geometry, file), geometry));
  }

  /** With group-by = pixel, the cells that are series. */
  public static Optional<GridLayout> pixels(Section root, Location file) {
    return isByPixel(root)
        ? Optional.of(
            once(
                file,
                GridLayout.class,
                () -> LayoutReader.pixels(root, file),
                root.child("sensors")))
        : Optional.empty();
  }

  static Geometry geometry(Section model, int dimension, Location file) {
    GridLayout layout = layout(model, file).orElseThrow();
    requireSize(model, layout, dimension);
    return once(file, Geometry.class, layout::geometry, model.child("geometry"));
  }

  private static void requireSize(Section model, GridLayout layout, int dimension) {
    if (layout.size() != dimension) {
      throw model.error(
          "geometry",
          "has %d components and the model %d; leave the model's dimension out, or make them equal"
              .formatted(layout.size(), dimension));
    }
  }

  /** What a sensor sees of a gridded state, if it has a variable, a level or a field. */
  static Optional<LinearMap> view(Section root, Section sensor, Location file) {
    Optional<String> key = Stream.of("variable", "level", "field").filter(sensor::has).findFirst();
    if (key.isEmpty()) {
      return Optional.empty();
    }
    Optional<GridLayout> layout = layout(root.child("model"), file);
    if (layout.isEmpty()) {
      if (sensor.has("field") || !sensor.has("variable")) {
        throw sensor.error(
            sensor.has("field") ? "field" : "level",
            "needs a gridded state; set model.geometry { type = grid }, or remove it");
      }
      return Optional.empty();
    }
    sensor.forbid(
        List.of("components", "every", "matrix", "formula"),
        "cannot stand beside %s on a grid; keep one of them".formatted(key.get()));
    return Optional.of(
        LinearMap.picking(sight(root, sensor, file).components(), layout.get().size()));
  }

  public static Sight sight(Section root, Section sensor, Location file) {
    Section model = root.child("model");
    return once(
        file,
        Sight.class,
        () -> Sight.of(layout(model, file).orElseThrow(), sensor, file),
        model.child("geometry"),
        sensor);
  }

  /** Reads prior.mean as a section. */
  static double[] priorMean(Section root, int dimension, Location file) {
    Section prior = root.child("prior");
    Section model = root.child("model");
    GridLayout layout =
        layout(model, file)
            .orElseThrow(
                () ->
                    prior.error(
                        "mean",
                        "can be a field only for a gridded state; set model.geometry { type = grid"
                            + " }, or give numbers"));
    Section mean = prior.child("mean").allow(GridKeys.PRIOR);
    Section geometry = geometrySection(model);
    requireSize(model, layout, dimension);
    return once(
        file, double[].class, () -> FieldPrior.read(layout, mean, geometry, file), geometry, mean);
  }

  private static Section geometrySection(Section model) {
    return model.child("geometry").allow(Key.join(GridKeys.GEOMETRY, Key.required("type", "grid")));
  }

  private static <T> T once(
      Location file, Class<T> type, Supplier<T> reading, Section... deciding) {
    return Memo.once(file, type, Stream.of(deciding).map(Grids::decisive).toList(), reading);
  }

  /** Only the keys about grids: others, such as a variance, are often swept or estimated. */
  private static String decisive(Section section) {
    return section.names().stream()
        .map(
            name ->
                section.isSection(name)
                    ? name + decisive(section.child(name))
                    : GridKeys.NAMES.contains(name)
                        ? name + section.texts(name).stream().map(ConfigUtil::quoteString).toList()
                        : "")
        .collect(Collectors.joining("", "{", "}"));
  }
}
