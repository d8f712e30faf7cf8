package org.spindrift.spark;

import java.io.BufferedInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import org.apache.spark.SparkEnv;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.serializer.SerializerInstance;
import scala.reflect.ClassTag;

/**
 * Java serialisation for shuffles, whatever the context's serialiser. Spark reads an uncompressed
 * shuffle file without a buffer, which costs a system call for each field and each kilobyte.
 */
final class ShuffleSerializer extends Serializer implements Serializable {
  private static final int BUFFER_BYTES = 1 << 15;

  @Override
  public SerializerInstance newInstance() {
    // Spark's serialiser for closures is always Java's.
    SerializerInstance plain = SparkEnv.get().closureSerializer().newInstance();
    return new SerializerInstance() {
      @Override
      public DeserializationStream deserializeStream(InputStream in) {
        return plain.deserializeStream(new BufferedInputStream(in, BUFFER_BYTES));
      }

      @Override
      public SerializationStream serializeStream(OutputStream out) {
        return plain.serializeStream(out);
      }

      @Override
      public <T> ByteBuffer serialize(T value, ClassTag<T> tag) {
        return plain.serialize(value, tag);
      }

      @Override
      public <T> T deserialize(ByteBuffer bytes, ClassTag<T> tag) {
        return plain.deserialize(bytes, tag);
      }

      @Override
      public <T> T deserialize(ByteBuffer bytes, ClassLoader loader, ClassTag<T> tag) {
        return plain.deserialize(bytes, loader, tag);
      }
    };
  }
}
