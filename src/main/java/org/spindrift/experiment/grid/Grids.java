package org.spindrift.experiment.grid;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.GeometryTypes;
import org.spindrift.geometry.GridLayout;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.ReadCache;
import org.spindrift.model.velocity.AdvectedSensor;
import org.spindrift.observation.sensor.GridFieldSensor;
import org.spindrift.settings.Key;
import org.spindrift.settings.Kind;
import org.spindrift.settings.Section;

/** An experiment's grids. Several readers ask for each, so each is read once and cached. */
public final class Grids {

  /**
   * The keys that a cached result depends on. Others, such as a variance, are often swept or
   * learnt.
   */
  private static final Set<String> GRID_KEYS =
      Stream.of(
              StateGrid.KEYS,
              GridFiles.SENSOR_KEYS,
              GridFiles.BOX_KEYS,
              PriorMeanField.KEYS,
              GridFieldSensor.KEYS,
              AdvectedSensor.KEYS)
          .flatMap(keys -> Key.names(keys).stream())
          .collect(Collectors.toUnmodifiableSet());

  private Grids() {}

  public static boolean isGridded(Section model) {
    Section geometry = model.child("geometry");
    return geometry.has("type") && geometry.text("type").equals("grid");
  }

  /** The components of a gridded state. */
  public static Optional<GridLayout> layout(Section model, Location file) {
    if (!isGridded(model)) {
      return Optional.empty();
    }
    Section geometry = geometrySection(model);
    return Optional.of(
        once(file, GridLayout.class, () -> StateGrid.read(geometry, file), geometry));
  }

  /** With group-by = pixel, the cells of the sensors' grids that are each a series. */
  public static Optional<GridLayout> pixels(Section root, Location file) {
    Section sensors = root.child("sensors");
    return root.has("group-by")
            && root.texts("group-by").equals(List.of("pixel"))
            && sensors.names().stream().anyMatch(name -> sensors.child(name).has("variable"))
        ? Optional.of(once(file, GridLayout.class, () -> StateGrid.readPixels(root, file), sensors))
        : Optional.empty();
  }

  /** Reads model.geometry, whether it is a grid or of a type that needs no file. */
  public static Geometry geometry(Section model, int dimension, Location file) {
    BiFunction<Section, Integer, Geometry> grid =
        (section, size) ->
            once(file, Geometry.class, layoutOfSize(model, size, file)::geometry, section);
    List<Kind<Integer, Geometry>> types = new ArrayList<>(GeometryTypes.KINDS);
    types.add(new Kind<>("grid", StateGrid.MEANING, StateGrid.KEYS, grid));
    return Kind.read(types, model.child("geometry"), dimension);
  }

  private static GridLayout layoutOfSize(Section model, int dimension, Location file) {
    GridLayout layout = layout(model, file).orElseThrow();
    model.require(
        layout.size() == dimension,
        "geometry",
        "has %d components and the model %d; leave the model's dimension out, or make them equal",
        layout.size(),
        dimension);
    return layout;
  }

  /** For a state that is a grid. */
  public static ObservedCells observedCells(Section root, Section sensor, Location file) {
    Section model = root.child("model");
    Supplier<ObservedCells> reader =
        () -> ObservedCells.of(layout(model, file).orElseThrow(), sensor, file);
    return once(file, ObservedCells.class, reader, model.child("geometry"), sensor);
  }

  /** Reads prior.mean as a section. */
  public static double[] priorMean(Section root, int dimension, Location file) {
    Section prior = root.child("prior");
    Section model = root.child("model");
    prior.require(
        isGridded(model),
        "mean",
        "can be a field only for a gridded state; set model.geometry { type = grid }, or give"
            + " numbers");
    Section mean = prior.child("mean").allow(PriorMeanField.KEYS);
    GridLayout layout = layoutOfSize(model, dimension, file);
    Section geometry = geometrySection(model);
    Supplier<double[]> reader = () -> PriorMeanField.read(layout, mean, geometry, file);
    return once(file, double[].class, reader, geometry, mean);
  }

  /** The units of each field of prior.mean; none unless it is read from files. */
  public static List<String> priorUnits(Section root, Location file) {
    Section prior = root.child("prior");
    if (!prior.isSection("mean")
        || !(prior.child("mean").has("variable")
            || root.child("model").child("geometry").has("variables"))) {
      return List.of();
    }
    Section mean = prior.child("mean");
    Section geometry = geometrySection(root.child("model"));
    Section files = mean.has("file") ? mean : geometry;
    Supplier<String[]> reader =
        () ->
            PriorMeanField.variables(mean, geometry).stream()
                .map(name -> GridFiles.of(files, file).field(mean, "variable", name).units())
                .toArray(String[]::new);
    return List.of(once(file, String[].class, reader, geometry, mean));
  }

  private static Section geometrySection(Section model) {
    return model.child("geometry").allow(Key.join(StateGrid.KEYS, Key.required("type", "grid")));
  }

  private static <T> T once(Location file, Class<T> type, Supplier<T> reader, Section... sections) {
    return ReadCache.once(file, type, Stream.of(sections).map(Grids::cacheKey).toList(), reader);
  }

  private static Map<String, Object> cacheKey(Section section) {
    Map<String, Object> values = new HashMap<>();
    for (String name : section.names()) {
      if (section.isSection(name)) {
        values.put(name, cacheKey(section.child(name)));
      } else if (GRID_KEYS.contains(name)) {
        values.put(name, section.texts(name));
      }
    }
    return values;
  }
}
