package org.spindrift.spark;

import java.io.Serializable;
import java.util.Iterator;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.apache.commons.collections4.iterators.TransformIterator;
import org.apache.spark.HashPartitioner;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.ShuffledRDD;
import org.apache.spark.rdd.ZippedPartitionsRDD2;
import org.spindrift.blocks.Blocks;
import scala.Tuple2;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * The few RDD operations that Spindrift needs, with Java types.
 *
 * <p>Every Scala signature used here is the same in Scala 2.12 and 2.13, which rules out those with
 * a Seq. The functions are wrapped in a class because Spark's closure cleaner would read a lambda's
 * bytecode and serialise it once more in every cycle.
 */
final class Rdds {
  private Rdds() {}

  /** Computes a result from the elements of one partition. */
  @FunctionalInterface
  interface PartitionFunction<T, R> extends Serializable {
    R apply(int partition, Iterator<T> elements);
  }

  private interface Body<A, B, R> extends BiFunction<A, B, R>, Serializable {}

  private static final class ScalaFunction<A, B, R> extends AbstractFunction2<A, B, R>
      implements Serializable {
    private final Body<A, B, R> body;

    ScalaFunction(Body<A, B, R> body) {
      this.body = body;
    }

    @Override
    public R apply(A first, B second) {
      return body.apply(first, second);
    }
  }

  /** Not through zipPartitions, for the reason given in {@link MappedRdd}. */
  static <T, S, U> RDD<U> zip(
      RDD<T> rdd, RDD<S> other, Blocks.Zipper<Iterator<T>, Iterator<S>, Iterator<U>> zipper) {
    // No stage here merges or splits partitions, so a task's index is that of each of its RDDs.
    Body<scala.collection.Iterator<T>, scala.collection.Iterator<S>, scala.collection.Iterator<U>>
        body =
            (mine, theirs) ->
                toScala(zipper.apply(TaskContext.getPartitionId(), toJava(mine), toJava(theirs)));
    return new ZippedPartitionsRDD2<>(
        rdd.context(), new ScalaFunction<>(body), rdd, other, false, tag(), tag(), tag());
  }

  /** Sends each value to the partition that its key names. */
  static <V> ShuffledRDD<Integer, V, V> shuffle(RDD<Tuple2<Integer, V>> addressed, int partitions) {
    return new ShuffledRDD<Integer, V, V>(
            addressed, new HashPartitioner(partitions), tag(), tag(), tag())
        .setSerializer(new JavaSerialization());
  }

  static int shuffleId(RDD<?> shuffled) {
    // By reflection, as the method returns a Seq.
    try {
      Object all = RDD.class.getMethod("dependencies").invoke(shuffled);
      return ((ShuffleDependency<?, ?, ?>) ((scala.collection.Iterable<?>) all).iterator().next())
          .shuffleId();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("this Spark has no RDD.dependencies", e);
    }
  }

  /** One job. {@code done} gets one result for each partition, on the scheduler's thread. */
  static <T, R> void run(RDD<T> rdd, PartitionFunction<T, R> work, BiConsumer<Integer, R> done) {
    var packing = new JavaSerialization.Packing(rdd.context());
    Body<TaskContext, scala.collection.Iterator<T>, Object> task =
        (context, all) -> packing.pack(work.apply(context.partitionId(), toJava(all)));
    Body<Object, Object, BoxedUnit> handler =
        (partition, result) -> {
          done.accept((Integer) partition, packing.<R>unpack(result));
          return BoxedUnit.UNIT;
        };
    RDD<T> last = new MappedRdd<>(rdd, (part, all) -> all);
    try {
      rdd.context().runJob(last, new ScalaFunction<>(task), new ScalaFunction<>(handler), tag());
    } catch (Exception e) {
      throw e instanceof SparkException ? new EngineException(e) : new IllegalStateException(e);
    }
  }

  /** Converts each element, with its index from {@code first} on, when it is asked for. */
  static <T, U> Iterator<U> numbered(int first, Iterator<T> elements, Blocks.Mapper<T, U> mapper) {
    AtomicInteger index = new AtomicInteger(first);
    return new TransformIterator<>(elements, each -> mapper.apply(index.getAndIncrement(), each));
  }

  static <T> ClassTag<T> tag() {
    return ClassTag$.MODULE$.apply(Object.class);
  }

  // The successor of JavaConverters is not in Scala 2.12.
  @SuppressWarnings("deprecation")
  static <T> Iterator<T> toJava(scala.collection.Iterator<T> elements) {
    return scala.collection.JavaConverters.asJavaIterator(elements);
  }

  @SuppressWarnings("deprecation")
  static <T> scala.collection.Iterator<T> toScala(Iterator<T> elements) {
    return scala.collection.JavaConverters.asScalaIterator(elements);
  }
}
