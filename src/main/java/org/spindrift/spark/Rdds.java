package org.spindrift.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.HashPartitioner;
import org.apache.spark.ShuffleDependency;
import org.apache.spark.SparkException;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.rdd.ShuffledRDD;
import org.apache.spark.rdd.ZippedPartitionsRDD2;
import scala.Tuple2;
import scala.reflect.ClassTag;
import scala.reflect.ClassTag$;
import scala.runtime.AbstractFunction2;
import scala.runtime.BoxedUnit;

/**
 * The few RDD operations that Spindrift needs, with Java types.
 *
 * <p>Every Scala signature used here is the same in Scala 2.12 and 2.13, which rules out those with
 * a Seq. The functions are classes because Spark's closure cleaner would read a lambda's bytecode
 * and serialise it once more in every cycle.
 */
final class Rdds {
  private Rdds() {}

  /** Computes a result from the elements of one partition. */
  @FunctionalInterface
  interface PartitionFunction<T, R> extends Serializable {
    R apply(int partition, Iterator<T> elements);
  }

  /** Combines the elements of two partitions with the same index. */
  @FunctionalInterface
  interface PartitionZipper<T, S, U> extends Serializable {
    Iterator<U> apply(int partition, Iterator<T> elements, Iterator<S> others);
  }

  static <T, U> RDD<U> map(RDD<T> rdd, PartitionFunction<T, Iterator<U>> work) {
    return new MappedRdd<>(rdd, work);
  }

  static <T, S, U> RDD<U> zip(RDD<T> rdd, RDD<S> other, PartitionZipper<T, S, U> zipper) {
    // Spark does not tell a zip its partition's index, so the first side carries it.
    RDD<Tuple2<Integer, Iterator<T>>> numbered =
        map(rdd, (partition, elements) -> List.of(new Tuple2<>(partition, elements)).iterator());
    // Not through zipPartitions, for the reason given in MappedRdd.
    return new ZippedPartitionsRDD2<>(
        rdd.context(), new ZipFunction<>(zipper), numbered, other, false, tag(), tag(), tag());
  }

  /** Sends each value to the partition that its key names. */
  static <V> ShuffledRDD<Integer, V, V> shuffle(RDD<Tuple2<Integer, V>> addressed, int partitions) {
    return new ShuffledRDD<Integer, V, V>(
            addressed, new HashPartitioner(partitions), tag(), tag(), tag())
        .setSerializer(new ShuffleSerializer());
  }

  static int shuffleId(RDD<?> shuffled) {
    // The method returns a Seq, whose type differs between Scala versions, so it is called by
    // reflection.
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
    if (JavaSerialization.isNeeded(rdd.context())) {
      Rdds.<T, byte[]>submit(
          rdd,
          (part, all) -> JavaSerialization.pack(work.apply(part, all)),
          (part, bytes) -> done.accept(part, JavaSerialization.<R>unpack(bytes)));
    } else {
      submit(rdd, work, done);
    }
  }

  /** Converts each element when it is asked for. */
  static <T, U> Iterator<U> each(Iterator<T> elements, Function<T, U> conversion) {
    return generate(elements::hasNext, () -> conversion.apply(elements.next()));
  }

  private static <T, R> void submit(
      RDD<T> rdd, PartitionFunction<T, R> work, BiConsumer<Integer, R> done) {
    try {
      rdd.context()
          .runJob(
              map(rdd, (part, all) -> all),
              new TaskFunction<>(work),
              new ResultHandler<>(done),
              Rdds.<R>tag());
    } catch (Exception e) {
      throw e instanceof SparkException ? new EngineException(e) : new IllegalStateException(e);
    }
  }

  static <T, R> List<R> run(RDD<T> rdd, PartitionFunction<T, R> work) {
    Map<Integer, R> results = Collections.synchronizedMap(new TreeMap<>());
    run(rdd, work, results::put);
    return new ArrayList<>(results.values());
  }

  static <T> Iterator<T> generate(BooleanSupplier hasNext, Supplier<T> next) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return hasNext.getAsBoolean();
      }

      @Override
      public T next() {
        return next.get();
      }
    };
  }

  static <T> ClassTag<T> tag() {
    return ClassTag$.MODULE$.apply(Object.class);
  }

  static <T> Iterator<T> toJava(scala.collection.Iterator<T> elements) {
    return generate(elements::hasNext, elements::next);
  }

  // Its successor is not in Scala 2.12.
  @SuppressWarnings("deprecation")
  static <T> scala.collection.Iterator<T> toScala(Iterator<T> elements) {
    return scala.collection.JavaConverters.asScalaIterator(elements);
  }

  private static final class ZipFunction<T, S, U>
      extends AbstractFunction2<
          scala.collection.Iterator<Tuple2<Integer, Iterator<T>>>,
          scala.collection.Iterator<S>,
          scala.collection.Iterator<U>>
      implements Serializable {
    private final PartitionZipper<T, S, U> zipper;

    ZipFunction(PartitionZipper<T, S, U> zipper) {
      this.zipper = zipper;
    }

    @Override
    public scala.collection.Iterator<U> apply(
        scala.collection.Iterator<Tuple2<Integer, Iterator<T>>> numbered,
        scala.collection.Iterator<S> others) {
      Tuple2<Integer, Iterator<T>> first = numbered.next();
      return toScala(zipper.apply(first._1(), first._2(), toJava(others)));
    }
  }

  private static final class TaskFunction<T, R>
      extends AbstractFunction2<TaskContext, scala.collection.Iterator<T>, R>
      implements Serializable {
    private final PartitionFunction<T, R> work;

    TaskFunction(PartitionFunction<T, R> work) {
      this.work = work;
    }

    @Override
    public R apply(TaskContext context, scala.collection.Iterator<T> elements) {
      return work.apply(context.partitionId(), toJava(elements));
    }
  }

  private static final class ResultHandler<R> extends AbstractFunction2<Object, R, BoxedUnit> {
    private final BiConsumer<Integer, R> done;

    ResultHandler(BiConsumer<Integer, R> done) {
      this.done = done;
    }

    @Override
    public BoxedUnit apply(Object partition, R result) {
      done.accept((Integer) partition, result);
      return BoxedUnit.UNIT;
    }
  }
}
