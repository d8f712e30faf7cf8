package org.spindrift.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import org.apache.spark.SparkContext;
import org.apache.spark.serializer.JavaSerializer;

/**
 * Explicit Java serialisation, for a caller's Spark context that has another serialiser. Kryo
 * cannot rebuild records and lambdas on every JVM, but accepts byte arrays even where classes must
 * be registered.
 */
final class JavaSerialization {
  private JavaSerialization() {}

  static boolean isNeeded(SparkContext spark) {
    return !(spark.env().serializer() instanceof JavaSerializer);
  }

  static byte[] pack(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Only for what {@link #pack} has made in this application. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <T> T unpack(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (T) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
