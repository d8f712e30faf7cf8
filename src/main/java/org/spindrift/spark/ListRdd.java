package org.spindrift.spark;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.EmptyRDD;

/** An RDD with one given element in each partition. See {@link MappedRdd} for why it is a class. */
final class ListRdd<T> extends EmptyRDD<T> {
  private final transient List<T> elements;

  private record Part<T>(int index, T element) implements Partition {}

  ListRdd(SparkContext spark, List<T> elements) {
    super(spark, Rdds.tag());
    this.elements = elements;
  }

  @Override
  public Partition[] getPartitions() {
    return IntStream.range(0, elements.size())
        .mapToObj(i -> new Part<>(i, elements.get(i)))
        .toArray(Partition[]::new);
  }

  @Override
  @SuppressWarnings("unchecked")
  public scala.collection.Iterator<T> compute(Partition partition, TaskContext context) {
    return Rdds.toScala(List.of(((Part<T>) partition).element).iterator());
  }
}
