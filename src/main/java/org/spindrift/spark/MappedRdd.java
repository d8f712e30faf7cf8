package org.spindrift.spark;

import java.util.Iterator;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;

/**
 * A map over whole partitions. Spark's own cleans its closure and describes itself in JSON each
 * time it is called, and the first call spends a quarter of a second loading the means to.
 */
final class MappedRdd<T, U> extends RDD<U> {
  private final RDD<T> parent;
  private final Rdds.Work<T, Iterator<U>> work;

  MappedRdd(RDD<T> parent, Rdds.Work<T, Iterator<U>> work) {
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

  /** Spark calls this after each job, and describes it in JSON too. No RDD here is checkpointed. */
  @Override
  public void doCheckpoint() {}
}
