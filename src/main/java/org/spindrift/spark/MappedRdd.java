package org.spindrift.spark;

import java.util.Iterator;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;

/**
 * A cheaper mapPartitions. Spark's own cleans its closure and writes its scope as JSON at every
 * call, and spends a quarter of a second loading the JSON library at the first.
 */
final class MappedRdd<T, U> extends RDD<U> {
  private final RDD<T> parent;
  private final Rdds.PartitionFunction<T, Iterator<U>> work;

  MappedRdd(RDD<T> parent, Rdds.PartitionFunction<T, Iterator<U>> work) {
    super(parent, Rdds.tag());
    this.parent = parent;
    this.work = work;
  }

  @Override
  public Partition[] getPartitions() {
    return parent.partitions();
  }

  @Override
  public scala.collection.Iterator<U> compute(Partition partition, TaskContext context) {
    return Rdds.toScala(
        work.apply(partition.index(), Rdds.toJava(parent.iterator(partition, context))));
  }

  /** Spark calls this after each job, and would write JSON too. No RDD here is checkpointed. */
  @Override
  public void doCheckpoint() {}
}
