package org.spindrift.io.grid;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Encodes the start of a NetCDF-3 file with 64-bit offsets: the header and the fixed arrays of
 * doubles. The records that follow hold a time, as a double, and arrays of floats.
 */
final class ClassicWriter {
  /**
   * One variable. An attribute is a text or a float.
   *
   * @param values those of a fixed variable; empty for one in the records
   */
  record OutputVariable(
      String name, List<String> dimensions, Map<String, Object> attributes, double[] values) {
    OutputVariable(String name, List<String> dimensions, double... values) {
      this(name, dimensions, new HashMap<>(), values);
    }

    /** Adds an attribute, unless it is the empty text. */
    OutputVariable with(String attribute, Object value) {
      if (!value.equals("")) {
        attributes.put(attribute, value);
      }
      return this;
    }
  }

  private final Map<String, Integer> dimensions;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  private ClassicWriter(Map<String, Integer> dimensions) {
    this.dimensions = dimensions;
  }

  /** The header and the fixed arrays, which must come first in the list. */
  static byte[] head(
      Map<String, Integer> dimensions,
      int records,
      Map<String, Object> attributes,
      List<OutputVariable> variables) {
    ClassicWriter writer = new ClassicWriter(dimensions);
    // The header holds offsets that depend on its own length, so a first pass measures it.
    writer.header(records, attributes, variables, 0);
    int length = writer.out.size();
    writer.out.reset();
    writer.header(records, attributes, variables, length);
    for (OutputVariable variable : variables) {
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * variable.values.length);
      bytes.asDoubleBuffer().put(variable.values);
      writer.out.writeBytes(bytes.array());
    }
    return writer.out.toByteArray();
  }

  private void header(
      int records, Map<String, Object> attributes, List<OutputVariable> variables, long start) {
    out.writeBytes(new byte[] {'C', 'D', 'F', 2});
    put(records, ClassicFile.DIMENSION_TAG, dimensions.size());
    dimensions.forEach(this::putNamed);
    put(attributes);
    put(ClassicFile.VARIABLE_TAG, variables.size());
    List<String> names = List.copyOf(dimensions.keySet());
    long begin = start;
    for (OutputVariable variable : variables) {
      putNamed(variable.name, variable.dimensions.size());
      variable.dimensions.forEach(name -> put(names.indexOf(name)));
      put(variable.attributes);
      boolean isCoordinate = variable.values.length > 0 || variable.dimensions.size() == 1;
      NetcdfType type = isCoordinate ? NetcdfType.DOUBLE : NetcdfType.FLOAT;
      long size = type.bytes;
      for (String name : variable.dimensions) {
        size *= Math.max(1, dimensions.getOrDefault(name, 1));
      }
      put(type.code, (int) size, (int) (begin >> Integer.SIZE), (int) begin);
      begin += size;
    }
  }

  private void put(Map<String, Object> attributes) {
    put(attributes.isEmpty() ? 0 : ClassicFile.ATTRIBUTE_TAG, attributes.size());
    for (Map.Entry<String, Object> attribute : new TreeMap<>(attributes).entrySet()) {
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
