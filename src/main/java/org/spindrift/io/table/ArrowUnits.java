package org.spindrift.io.table;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.arrow.flatbuf.Duration;
import org.apache.arrow.flatbuf.Field;
import org.apache.arrow.flatbuf.Message;
import org.apache.arrow.flatbuf.Schema;
import org.apache.arrow.flatbuf.Type;
import org.jspecify.annotations.Nullable;

/**
 * The units in the schema that Arrow adds to Parquet: a duration's, or those of a field's metadata.
 */
final class ArrowUnits {
  private static final List<String> UNITS = List.of("s", "ms", "us", "ns");

  private static final int MAX_ENTRIES = 100;

  private ArrowUnits() {}

  /** The unit of each column, empty where it has none; none if the schema cannot be read. */
  static List<String> units(@Nullable String encoded, List<String> names) {
    if (encoded == null || encoded.isEmpty()) {
      return List.of();
    }
    try {
      var bytes =
          ByteBuffer.wrap(Base64.getDecoder().decode(encoded)).order(ByteOrder.LITTLE_ENDIAN);
      // The length comes first, since Arrow 0.15 after a marker.
      bytes.position(bytes.getInt(0) == -1 ? 2 * Integer.BYTES : Integer.BYTES);
      Schema schema = (Schema) Message.getRootAsMessage(bytes).header(new Schema());
      return schema == null || schema.fieldsLength() != names.size()
          ? List.of()
          : IntStream.range(0, names.size()).mapToObj(i -> unit(schema.fields(i))).toList();
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return List.of();
    }
  }

  private static String unit(Field field) {
    return field.typeType() == Type.Duration && field.type(new Duration()) instanceof Duration type
        ? UNITS.get(type.unit())
        : StoredUnits.ofColumn(key -> entry(field, key));
  }

  private static @Nullable String entry(Field field, String key) {
    for (int i = 0; i < Math.min(field.customMetadataLength(), MAX_ENTRIES); i++) {
      if (key.equals(field.customMetadata(i).key())) {
        return field.customMetadata(i).value();
      }
    }
    return null;
  }
}
