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
import org.spindrift.io.grid.ClassicWriter.OutputVariable;

/**
 * Writes maps over time to a CF NetCDF file. Values may be set in any order; the rest keep the fill
 * value.
 */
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
    List<OutputVariable> variables = coordinates(mesh, levels, times);
    for (Layer layer : layers) {
      variables.add(
          new OutputVariable(layer.name, List.copyOf(dimensions.keySet()))
              .with("long_name", layer.longName)
              .with("units", layer.units)
              .with("coordinates", mesh.isRegular() ? "" : "latitude longitude")
              .with("_FillValue", FILL));
    }
    Map<String, Object> global = new HashMap<>(globalAttributes);
    global.put("Conventions", "CF-1.8");
    byte[] head = ClassicWriter.head(dimensions, axis.length, global, variables);
    recordsStart = head.length;
    layerBytes = (long) Float.BYTES * levels.count() * mesh.cells();
    recordBytes = Double.BYTES + layers.size() * layerBytes;
    output =
        new RandomAccessOutput(
            target, head, recordsStart + axis.length * recordBytes, Float.floatToIntBits(FILL));
    for (int frame = 0; frame < axis.length; frame++) {
      long bits = Double.doubleToLongBits(axis[frame]);
      output.set(recordsStart + frame * recordBytes, (int) (bits >> Integer.SIZE));
      output.set(recordsStart + frame * recordBytes + Integer.BYTES, (int) bits);
    }
  }

  /** Time comes last, since it opens each record. */
  private static List<OutputVariable> coordinates(Mesh mesh, Levels levels, FrameTimes times) {
    List<OutputVariable> variables = new ArrayList<>();
    variables.add(horizontal(mesh, "latitude", "degrees_north", mesh.latitudes()));
    variables.add(horizontal(mesh, "longitude", "degrees_east", mesh.longitudes()));
    if (levels.values().length > 0) {
      variables.add(
          new OutputVariable("level", List.of("level"), levels.values())
              .with("long_name", "level")
              .with("axis", "Z")
              .with("units", levels.units())
              .with("positive", levels.positive()));
    }
    OutputVariable time = new OutputVariable("time", List.of("time"));
    variables.add(
        times.isDated()
            ? time.with("standard_name", "time")
                .with("axis", "T")
                .with("units", "seconds since 1970-01-01 00:00:00")
                .with("calendar", "proleptic_gregorian")
            : time.with("long_name", "model time"));
    return variables;
  }

  private static OutputVariable horizontal(Mesh mesh, String name, String units, double[] values) {
    List<String> dimensions = mesh.isRegular() ? List.of(name) : List.of("row", "column");
    return new OutputVariable(name, dimensions, values)
        .with("standard_name", name)
        .with("units", units);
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
