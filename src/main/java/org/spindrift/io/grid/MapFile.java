package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.RandomAccessOutput;
import org.spindrift.io.time.CfCalendar;

/** Writes maps over time to a CF NetCDF file, in any order. Unset values keep the fill value. */
public final class MapFile {
  private static final float FILL = (float) NetcdfType.FLOAT.defaultFill;

  /** One variable. Empty units are left out. */
  public record Layer(String name, String longName, String units) {}

  private final RandomAccessOutput output;
  private final long recordsStart;
  private final long layerBytes;
  private final long recordBytes;

  /** A frame has at most 10^9 values, so that it fits the format's 4 GB. */
  public MapFile(
      Location target,
      Map<String, String> globalAttributes,
      Mesh mesh,
      Levels levels,
      FrameTimes times,
      List<Layer> layers) {
    // Few programs can read the calendar utc.
    CfCalendar calendar =
        times.base().calendar() == CfCalendar.UTC
            ? CfCalendar.PROLEPTIC_GREGORIAN
            : times.base().calendar();
    double[] axis =
        times.isDated()
            ? Arrays.stream(times.micros())
                .mapToDouble(date -> (double) (calendar.count(date) - calendar.count(0)) / 1e6)
                .toArray()
            : times.numbers();
    ClassicWriter writer = withCoordinates(mesh, levels, times.isDated(), calendar);
    for (Layer layer : layers) {
      Map<String, Object> attributes = new HashMap<>(Map.of("_FillValue", FILL));
      attributes.putAll(Map.of("long_name", layer.longName, "units", layer.units));
      attributes.put("coordinates", mesh.isRegular() ? "" : "latitude longitude");
      writer.add(layer.name, List.copyOf(writer.dimensions.keySet()), attributes);
    }
    Map<String, Object> global = new HashMap<>(globalAttributes);
    global.put("Conventions", "CF-1.8");
    byte[] head = writer.encode(axis.length, global);
    recordsStart = head.length;
    layerBytes = (long) Float.BYTES * levels.count() * mesh.cells();
    recordBytes = Double.BYTES + layers.size() * layerBytes;
    long size = recordsStart + axis.length * recordBytes;
    output = new RandomAccessOutput(target, head, size, Float.floatToIntBits(FILL));
    for (int frame = 0; frame < axis.length; frame++) {
      long bits = Double.doubleToLongBits(axis[frame]);
      output.set(recordsStart + frame * recordBytes, (int) (bits >> Integer.SIZE));
      output.set(recordsStart + frame * recordBytes + Integer.BYTES, (int) bits);
    }
  }

  private static ClassicWriter withCoordinates(
      Mesh mesh, Levels levels, boolean isDated, CfCalendar calendar) {
    ClassicWriter writer = new ClassicWriter();
    List<String> plane = List.of("row", "column");
    List<String> north = mesh.isRegular() ? List.of("latitude") : plane;
    List<String> east = mesh.isRegular() ? List.of("longitude") : plane;
    writer.add("latitude", north, standard("latitude", "degrees_north"), mesh.latitudes());
    writer.add("longitude", east, standard("longitude", "degrees_east"), mesh.longitudes());
    writer.dimensions.put("time", 0);
    if (levels.values().length > 0) {
      writer.dimensions.put("level", levels.count());
      Map<String, String> vertical =
          Map.of(
              "long_name",
              "level",
              "axis",
              "Z",
              "units",
              levels.units(),
              "positive",
              levels.positive());
      writer.add("level", List.of("level"), vertical, levels.values());
    }
    writer.dimensions.put(mesh.isRegular() ? "latitude" : "row", mesh.rows());
    writer.dimensions.put(mesh.isRegular() ? "longitude" : "column", mesh.columns());
    Map<String, String> dates = standard("time", "seconds since 1970-01-01 00:00:00");
    dates.putAll(Map.of("axis", "T", "calendar", calendar.toString()));
    // Time comes last, since it opens each record.
    writer.add("time", List.of("time"), isDated ? dates : Map.of("long_name", "model time"));
    return writer;
  }

  private static Map<String, String> standard(String name, String units) {
    return new HashMap<>(Map.of("standard_name", name, "units", units));
  }

  /** {@code index} is the position within a frame, as in {@link GridVariable}. NaN is skipped. */
  public void set(int layer, int frame, int index, double value) {
    if (!Double.isNaN(value)) {
      long layerStart = recordsStart + frame * recordBytes + Double.BYTES + layer * layerBytes;
      output.set(layerStart + (long) Float.BYTES * index, Float.floatToIntBits((float) value));
    }
  }

  public void save() {
    output.save();
  }
}
