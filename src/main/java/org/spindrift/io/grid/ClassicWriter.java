package org.spindrift.io.grid;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Encodes the start of a NetCDF-3 file with 64-bit offsets: the header and the fixed arrays of
 * doubles. The records that follow hold a time, as a double, and arrays of floats.
 */
final class ClassicWriter {
  /** The length of each dimension, in order; 0 for that of the records. */
  final Map<String, Integer> dimensions = new LinkedHashMap<>();

  private final List<OutputVariable> variables = new ArrayList<>();
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  private record OutputVariable(
      String name, List<String> axes, Map<String, ?> attributes, double[] values) {}

  /** Fixed arrays must come first. A variable without values lies in the records. */
  void add(String name, List<String> axes, Map<String, ?> attributes, double... values) {
    variables.add(new OutputVariable(name, axes, attributes, values));
  }

  byte[] encode(int records, Map<String, ?> attributes) {
    // The header holds offsets that depend on its own length, so a first pass measures it.
    putHeader(records, attributes, 0);
    putHeader(records, attributes, out.size());
    for (OutputVariable variable : variables) {
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * variable.values.length);
      bytes.asDoubleBuffer().put(variable.values);
      out.writeBytes(bytes.array());
    }
    return out.toByteArray();
  }

  private void putHeader(int records, Map<String, ?> attributes, long start) {
    out.reset();
    out.writeBytes(new byte[] {'C', 'D', 'F', 2});
    put(records, ClassicFile.DIMENSION_TAG, dimensions.size());
    dimensions.forEach(this::putNamed);
    putAttributes(attributes);
    put(ClassicFile.VARIABLE_TAG, variables.size());
    List<String> names = List.copyOf(dimensions.keySet());
    long begin = start;
    for (OutputVariable variable : variables) {
      boolean isCoordinate = variable.values.length > 0 || variable.axes.size() == 1;
      NetcdfType type = isCoordinate ? NetcdfType.DOUBLE : NetcdfType.FLOAT;
      long size = type.bytes;
      putNamed(variable.name, variable.axes.size());
      for (String axis : variable.axes) {
        put(names.indexOf(axis));
        size *= Math.max(1, dimensions.getOrDefault(axis, 1));
      }
      putAttributes(variable.attributes);
      put(type.code, (int) size, (int) (begin >> Integer.SIZE), (int) begin);
      begin += size;
    }
  }

  /** Each is a float or a text. Empty texts are left out. */
  private void putAttributes(Map<String, ?> attributes) {
    Map<String, Object> sorted = new TreeMap<>(attributes);
    sorted.values().removeIf(""::equals);
    put(sorted.isEmpty() ? 0 : ClassicFile.ATTRIBUTE_TAG, sorted.size());
    for (Map.Entry<String, Object> attribute : sorted.entrySet()) {
      if (attribute.getValue() instanceof Float number) {
        putNamed(attribute.getKey(), NetcdfType.FLOAT.code, 1, Float.floatToIntBits(number));
      } else {
        putNamed(attribute.getKey(), NetcdfType.CHAR.code);
        putNamed(attribute.getValue().toString());
      }
    }
  }

  private void putNamed(String name, int... values) {
    byte[] bytes = name.getBytes(StandardCharsets.UTF_8);
    put(bytes.length);
    out.writeBytes(Arrays.copyOf(bytes, (int) ClassicFile.padded(bytes.length)));
    put(values);
  }

  private void put(int... values) {
    for (int value : values) {
      out.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
    }
  }
}
