package org.spindrift.spark;

import java.io.BufferedInputStream;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.JavaSerializer;
import org.apache.spark.serializer.JavaSerializerInstance;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.serializer.SerializerInstance;

/**
 * Java serialisation, whatever the context's serialiser. Kryo cannot rebuild records and lambdas on
 * every JVM, but accepts byte arrays even where classes must be registered.
 */
final class JavaSerialization extends Serializer implements Serializable {
  private static final int BUFFER_BYTES = 1 << 15;

  static boolean isNeeded(SparkContext spark) {
    return !(spark.env().serializer() instanceof JavaSerializer);
  }

  static byte[] pack(Object value) {
    return JavaUtils.bufferToArray(
        new JavaSerialization().newInstance().serialize(value, Rdds.tag()));
  }

  /** Only for what {@link #pack} has made in this application. */
  @SuppressWarnings("TypeParameterUnusedInFormals")
  static <T> T unpack(byte[] bytes) {
    return new JavaSerialization().newInstance().deserialize(ByteBuffer.wrap(bytes), Rdds.<T>tag());
  }

  @Override
  public SerializerInstance newInstance() {
    int resetAfter = SparkEnv.get().conf().getInt("spark.serializer.objectStreamReset", 100);
    return new JavaSerializerInstance(resetAfter, true, getClass().getClassLoader()) {
      // Spark reads an uncompressed shuffle file without a buffer: a system call for each field.
      @Override
      public DeserializationStream deserializeStream(InputStream in) {
        return super.deserializeStream(new BufferedInputStream(in, BUFFER_BYTES));
      }
    };
  }
}
