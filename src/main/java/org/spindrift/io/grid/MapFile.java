package org.spindrift.io.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.RandomAccessOutput;
import org.spindrift.io.grid.ClassicWriter.Array;

/** A CF file of maps over time, being written. Values come in any order, and the rest stay fill. */
public final class MapFile {
  private static final float FILL = (float) NetcdfType.FLOAT.defaultFill;

  /** One variable. Empty units are left out. */
  public record Layer(String name, String meaning, String units) {}

  private final RandomAccessOutput canvas;
  private final long start;
  private final long layerBytes;
  private final long recordBytes;

  /** A frame has at most 10^9 values, so that it fits the format's 4 GB. */
  public MapFile(
      Location target,
      Map<String, String> about,
      Mesh mesh,
      Levels levels,
      FrameTimes times,
      List<Layer> layers) {
    double[] axis =
        times.isDated()
            ? Arrays.stream(times.micros()).mapToDouble(micros -> (double) micros / 1e6).toArray()
            : times.numbers();
    Map<String, Integer> dimensions = new LinkedHashMap<>();
    dimensions.put("time", 0);
    if (levels.values().length > 0) {
      dimensions.put("level", levels.count());
    }
    dimensions.put(mesh.isRegular() ? "latitude" : "row", mesh.rows());
    dimensions.put(mesh.isRegular() ? "longitude" : "column", mesh.columns());
    List<Array> arrays = coordinates(mesh, levels, times);
    for (Layer layer : layers) {
      Map<String, Object> attributes =
          texts(
              "long_name",
              layer.meaning,
              "units",
              layer.units,
              "coordinates",
              mesh.isRegular() ? "" : "latitude longitude");
      attributes.put("_FillValue", FILL);
      arrays.add(
          new Array(layer.name, List.copyOf(dimensions.keySet()), attributes, new double[0]));
    }
    Map<String, Object> global = new HashMap<>(about);
    global.put("Conventions", "CF-1.8");
    byte[] head = ClassicWriter.head(dimensions, axis.length, global, arrays);
    start = head.length;
    layerBytes = (long) Float.BYTES * levels.count() * mesh.cells();
    recordBytes = Double.BYTES + layers.size() * layerBytes;
    canvas =
        new RandomAccessOutput(
            target, head, start + axis.length * recordBytes, Float.floatToIntBits(FILL));
    for (int frame = 0; frame < axis.length; frame++) {
      long bits = Double.doubleToLongBits(axis[frame]);
      canvas.set(start + frame * recordBytes, (int) (bits >> Integer.SIZE));
      canvas.set(start + frame * recordBytes + Integer.BYTES, (int) bits);
    }
  }

  /** Time comes last, since it opens each record. */
  private static List<Array> coordinates(Mesh mesh, Levels levels, FrameTimes times) {
    List<String> both = List.of("row", "column");
    List<Array> arrays = new ArrayList<>();
    arrays.add(
        new Array(
            "latitude",
            mesh.isRegular() ? List.of("latitude") : both,
            texts("standard_name", "latitude", "units", "degrees_north"),
            mesh.latitudes()));
    arrays.add(
        new Array(
            "longitude",
            mesh.isRegular() ? List.of("longitude") : both,
            texts("standard_name", "longitude", "units", "degrees_east"),
            mesh.longitudes()));
    if (levels.values().length > 0) {
      arrays.add(
          new Array(
              "level",
              List.of("level"),
              texts(
                  "long_name",
                  "level",
                  "axis",
                  "Z",
                  "units",
                  levels.units(),
                  "positive",
                  levels.positive()),
              levels.values()));
    }
    arrays.add(
        new Array(
            "time",
            List.of("time"),
            times.isDated()
                ? texts(
                    "standard_name",
                    "time",
                    "axis",
                    "T",
                    "units",
                    "seconds since 1970-01-01 00:00:00",
                    "calendar",
                    "proleptic_gregorian")
                : texts("long_name", "model time"),
            new double[0]));
    return arrays;
  }

  /** Names and values in turn, without the empty ones. */
  private static Map<String, Object> texts(String... pairs) {
    Map<String, Object> all = new HashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      if (!pairs[i + 1].isEmpty()) {
        all.put(pairs[i], pairs[i + 1]);
      }
    }
    return all;
  }

  /** A place counts as in a frame of a {@link GridVariable}. NaN leaves it as it is. */
  public void set(int layer, int frame, int place, double value) {
    if (!Double.isNaN(value)) {
      canvas.set(
          start
              + frame * recordBytes
              + Double.BYTES
              + layer * layerBytes
              + (long) Float.BYTES * place,
          Float.floatToIntBits((float) value));
    }
  }

  public void save() {
    canvas.save();
  }
}
