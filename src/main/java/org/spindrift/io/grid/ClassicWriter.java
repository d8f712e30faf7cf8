package org.spindrift.io.grid;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Lays out a NetCDF-3 file with 64-bit offsets: fixed arrays of doubles, then records of a time and
 * floats.
 */
final class ClassicWriter {
  /**
   * One variable. An attribute is a text or a float.
   *
   * @param values those of a fixed variable; empty for one in the records
   */
  record Array(
      String name, List<String> dimensions, Map<String, Object> attributes, double[] values) {}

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
      List<Array> arrays) {
    ClassicWriter writer = new ClassicWriter(dimensions);
    writer.header(records, attributes, arrays, 0);
    int length = writer.out.size();
    writer.out.reset();
    writer.header(records, attributes, arrays, length);
    for (Array array : arrays) {
      ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * array.values.length);
      bytes.asDoubleBuffer().put(array.values);
      writer.out.writeBytes(bytes.array());
    }
    return writer.out.toByteArray();
  }

  private void header(int records, Map<String, Object> attributes, List<Array> arrays, long start) {
    out.writeBytes(new byte[] {'C', 'D', 'F', 2});
    put(records);
    put(ClassicHeader.DIMENSIONS);
    put(dimensions.size());
    dimensions.forEach(
        (name, length) -> {
          put(name);
          put(length);
        });
    put(attributes);
    put(ClassicHeader.VARIABLES);
    put(arrays.size());
    List<String> names = List.copyOf(dimensions.keySet());
    long begin = start;
    for (Array array : arrays) {
      put(array.name);
      put(array.dimensions.size());
      array.dimensions.forEach(name -> put(names.indexOf(name)));
      put(array.attributes);
      NetcdfType storage =
          array.values.length > 0 || array.dimensions.size() == 1
              ? NetcdfType.DOUBLE
              : NetcdfType.FLOAT;
      long size = storage.bytes;
      for (String name : array.dimensions) {
        size *= Math.max(1, dimensions.getOrDefault(name, 1));
      }
      put(storage.code);
      put((int) size);
      put((int) (begin >> Integer.SIZE));
      put((int) begin);
      begin += size;
    }
  }

  private void put(Map<String, Object> all) {
    put(all.isEmpty() ? 0 : ClassicHeader.ATTRIBUTES);
    put(all.size());
    new TreeMap<>(all)
        .forEach(
            (name, value) -> {
              put(name);
              if (value instanceof Float number) {
                put(NetcdfType.FLOAT.code);
                put(1);
                put(Float.floatToIntBits(number));
              } else {
                put(NetcdfType.CHAR.code);
                put(value.toString());
              }
            });
  }

  private void put(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    put(bytes.length);
    out.writeBytes(Arrays.copyOf(bytes, (int) ClassicHeader.padded(bytes.length)));
  }

  private void put(int value) {
    out.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
  }
}
