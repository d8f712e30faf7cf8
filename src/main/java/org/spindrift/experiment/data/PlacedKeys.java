package org.spindrift.experiment.data;

import java.util.List;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.GridGeometry;
import org.spindrift.io.files.Location;
import org.spindrift.io.table.TableRequest;
import org.spindrift.observation.Withholding;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** The keys that give each of a sensor's rows a place. */
public final class PlacedKeys {
  /** Besides latitude, longitude and depth, which grids have too. */
  static final List<Key> KEYS =
      List.of(
          Key.optional("x", "the column of each row's place on a line, a ring or a plane"),
          Key.optional("y", "the column of each row's second coordinate on a plane"),
          Key.of(
              "superobs",
              "false",
              "merge the rows of one grid cell and time into one value, weighted by precision"));

  private static final List<String> COORDINATES =
      List.of("latitude", "longitude", "x", "y", "depth");

  private PlacedKeys() {}

  public static boolean isPlaced(Section root, Section sensor, Location experimentFile) {
    boolean isPlaced =
        sensor.has("x")
            || sensor.has("y")
            || (sensor.has("variable")
                ? PlacedVariables.isInterpolated(root, sensor, experimentFile)
                : COORDINATES.stream().anyMatch(sensor::has));
    if (!isPlaced) {
      String complaint =
          "is for rows that have places; set the sensor's latitude and longitude, or remove it";
      sensor.require(!merges(sensor), "superobs", "%s", complaint);
      sensor.require(Withholding.by(sensor).isEmpty(), "withhold", "has by, which %s", complaint);
    }
    return isPlaced;
  }

  static boolean merges(Section sensor) {
    return sensor.has("superobs") && sensor.flag("superobs");
  }

  /** Refuses what cannot go with such rows, and coordinates that the geometry does not have. */
  public static void requireFit(Section root, Section sensor, Geometry geometry) {
    root.forbid(
        List.of("twin", "group-by"),
        "cannot go with %s, whose rows have places; remove one of them"
            .formatted(sensor.path("file")));
    List<String> wanted =
        geometry.axes() == 3
            ? List.of("latitude", "longitude")
            : geometry.isOneDimensional() ? List.of("x") : List.of("x", "y");
    String advice = "model.geometry places a point by " + String.join(" and ", wanted);
    boolean isGrid = geometry instanceof GridGeometry;
    sensor.forbid(
        COORDINATES.stream()
            .filter(key -> !wanted.contains(key) && !(isGrid && key.equals("depth")))
            .toList(),
        "has no use, since " + advice + "; remove it");
    for (String key : wanted) {
      sensor.require(
          sensor.has(key) || (sensor.has("variable") && geometry.axes() == 3),
          key,
          "is missing, and %s; name its column",
          advice);
    }
    sensor.require(
        isGrid || !sensor.has("field"),
        "field",
        "needs a gridded state; set model.geometry { type = grid }, or remove it");
    sensor.forbid(
        List.of("level"),
        "cannot go with rows that have places; set depth to a column or a number");
  }

  /** The depth of all the rows; NaN unless the key is a number. */
  static double fixedDepth(Section sensor) {
    return sensor.has("depth") ? TextValues.number(sensor.text("depth")) : Double.NaN;
  }

  static boolean withholdsByPlace(Section sensor) {
    return Withholding.by(sensor).equals(List.of("place"));
  }

  /** The columns that the keys name. */
  static TableRequest.Places columns(Section sensor) {
    List<String> keys =
        COORDINATES.stream()
            .filter(sensor::has)
            .filter(key -> !key.equals("depth") || Double.isNaN(fixedDepth(sensor)))
            .toList();
    sensor.require(
        sensor.has("latitude") || sensor.has("x"),
        sensor.has("y") ? "x" : "latitude",
        "is missing; name the column that places each row");
    return new TableRequest.Places(
        keys,
        keys.stream().map(sensor::text).toList(),
        withholdsByPlace(sensor) ? List.of() : Withholding.by(sensor));
  }
}
