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

  /** Turns values into bytes if the context's serialiser is not Java's, and else passes them on. */
  record Packing(boolean isNeeded) implements Serializable {
    Packing(SparkContext spark) {
      this(!(spark.env().serializer() instanceof JavaSerializer));
    }

    Object pack(Object value) {
      return isNeeded ? JavaUtils.bufferToArray(java().serialize(value, Rdds.tag())) : value;
    }

    /** Only for what {@link #pack} has made in this application. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    <T> T unpack(Object packed) {
      return (T)
          (isNeeded ? java().deserialize(ByteBuffer.wrap((byte[]) packed), Rdds.tag()) : packed);
    }

    private static SerializerInstance java() {
      return new JavaSerialization().newInstance();
    }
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
