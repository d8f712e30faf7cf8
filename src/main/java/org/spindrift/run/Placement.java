package org.spindrift.run;

import java.io.Serializable;
import org.spindrift.blocks.Engine;
import org.spindrift.experiment.Execution;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Study;
import org.spindrift.method.AsynchronousFilter;
import org.spindrift.method.Cost;
import org.spindrift.report.Quantities;
import org.spindrift.settings.InputException;

/**
 * Where one method of one experiment runs, and why.
 *
 * @param partitions zero for tasks
 * @param bytes the memory of one run, with its truth and observations
 * @param needsWholeHeap whether no other task may share its JVM
 * @param checkpointSeconds a run is saved after this long, or that many cycles if they come first
 */
record Placement(
    int partitions,
    String reason,
    double bytes,
    boolean needsWholeHeap,
    double secondsPerCycle,
    double checkpointSeconds,
    int checkpointCycles)
    implements Serializable {
  /** The share of a heap that a run may count on. */
  private static final double USABLE_HEAP_SHARE = 0.85;

  /** Spark's own part of a heap. */
  private static final double SPARK_BYTES = 200e6;

  /** The time of a distributed cycle's jobs on a cluster, whatever they do. */
  private static final double JOB_SECONDS = 0.2;

  /** What one core moves through a cache or a shuffle. */
  private static final double BYTES_PER_SECOND = 5e8;

  private static final double PARTITION_BYTES = 1e9;

  boolean isDistributed() {
    return partitions > 0;
  }

  /** {@code runs} is how many runs the whole study has to fill the cores with. */
  static Placement choose(
      Study.Point point, Study.Method method, Engine.Capacity capacity, long runs) {
    Cost cost = method.cost();
    Experiment experiment = point.experiment();
    int n = experiment.dimension();
    double referenceBytes =
        method.reference() == null ? 0 : 8.0 * experiment.schedule().cycles() * (n + 3);
    boolean staysInTiles =
        method.filter() instanceof AsynchronousFilter<?> own && own.isAsynchronous();
    int wholeStates = experiment.isTwin() ? 10 : staysInTiles ? 0 : 4;
    double fixedBytes = cost.fixedBytes() + 8.0 * wholeStates * n + referenceBytes;
    double bytes = fixedBytes + cost.blockBytes();
    double usable = usableBytes(capacity);
    Execution execution = point.execution();
    boolean canDistribute = cost.blockBytes() > 0;
    boolean distributes = canDistribute && execution.mode() == Execution.Mode.DISTRIBUTED;
    String reason = canDistribute ? "as the execution key asks" : "it has no members to spread";
    if (canDistribute && execution.mode() == Execution.Mode.AUTO) {
      int cores = capacity.cores();
      double secondsInTask =
          cost.secondsPerCycle()
              / Math.min(cores, Math.max(runs, Math.min(capacity.coresPerTask(), cost.blocks())));
      double secondsDistributed =
          JOB_SECONDS
              + (cost.secondsPerCycle() + cost.blockBytes() / BYTES_PER_SECOND)
                  / Math.min(cores, cost.blocks());
      distributes = capacity.isCluster() && (bytes > usable || secondsDistributed < secondsInTask);
      reason = reason(capacity.isCluster(), bytes > usable, distributes);
    }
    // Parameter estimation runs each candidate in one task, which must hold all of it.
    double needed =
        distributes && capacity.isCluster() && method.estimation() == null ? fixedBytes : bytes;
    double available = distributes ? usableBytesWithDriver(capacity) : usable;
    if (needed > available) {
      double letkfBytes = 8.0 * 20 * 8 * n;
      String useLetkf =
          "type = letkf with 20 members would need about "
              + Quantities.bytes(letkfBytes)
              + (letkfBytes > available ? ", spread over a cluster" : "");
      String useFewer = "use fewer members, or execution = distributed on a cluster";
      throw new InputException(
          "methods.%s would need %s of memory on %,d components, and there is %s; %s; %s",
          method.name(),
          Quantities.bytes(needed),
          n,
          Quantities.bytes(Math.max(0, available)),
          fixedBytes > available ? useLetkf : useFewer,
          "SPINDRIFT_MEMORY and spark.executor.memory set the memory");
    }
    // By default a checkpoint takes a small share of the time, even on a slow disk.
    double seconds = execution.checkpointSeconds();
    int cycles = execution.checkpointCycles();
    return new Placement(
        distributes ? partitions(execution, cost, capacity) : 0,
        reason,
        bytes,
        bytes * capacity.coresPerTask() > usable,
        cost.secondsPerCycle(),
        seconds > 0 ? seconds : Math.max(30, bytes / 5e7),
        cycles > 0 ? cycles : distributes ? 20 : Integer.MAX_VALUE);
  }

  /** For distributed work, whose matrices must fit on the driver as well. */
  static double usableBytesWithDriver(Engine.Capacity capacity) {
    return Math.min(usableBytes(capacity), usableBytes(Engine.Capacity.local(1)));
  }

  private static double usableBytes(Engine.Capacity capacity) {
    return USABLE_HEAP_SHARE * (double) capacity.memoryPerTask() - SPARK_BYTES;
  }

  private static String reason(boolean isCluster, boolean isTooLarge, boolean distributes) {
    if (!isCluster) {
      return "on one machine, memory is faster than Spark jobs, and a lone run uses every core";
    }
    if (isTooLarge) {
      return "the ensemble does not fit in one executor";
    }
    return distributes
        ? "there are too few runs to fill the cores, and a cycle outweighs its Spark jobs"
        : "Spark jobs in every cycle would cost more than they gain";
  }

  private static int partitions(Execution execution, Cost cost, Engine.Capacity capacity) {
    double rounds = Math.ceil(cost.blockBytes() / PARTITION_BYTES / capacity.cores());
    return Math.min(
        cost.blocks(),
        execution.partitions() > 0 ? execution.partitions() : (int) (rounds * capacity.cores()));
  }
}
