package org.spindrift.run;

import java.io.Serializable;
import org.spindrift.blocks.Engine;
import org.spindrift.experiment.Execution;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.Study;
import org.spindrift.method.Cost;
import org.spindrift.settings.InputException;

/**
 * Where one method of one experiment runs, and why.
 *
 * @param partitions zero for tasks
 * @param bytes the memory of one run, with its truth and observations
 * @param needsWholeHeap whether no other task may share its JVM
 */
record Placement(
    int partitions, String reason, double bytes, boolean needsWholeHeap, Limits limits) {
  /** The share of a heap that a run may count on. */
  private static final double USABLE = 0.85;

  /** Spark's own part of a heap. */
  private static final double RESERVED = 200e6;

  /** The time of a distributed cycle's jobs on a cluster, whatever they do. */
  private static final double JOB_SECONDS = 0.2;

  /** What one core moves through a cache or a shuffle. */
  private static final double BYTES_PER_SECOND = 5e8;

  private static final double PARTITION_BYTES = 1e9;

  /** A segment ends with a checkpoint, after this long or this many cycles of a run. */
  public record Limits(double seconds, int cycles) implements Serializable {}

  boolean isDistributed() {
    return partitions > 0;
  }

  /** {@code runs} is how many runs the whole study has to fill the cores with. */
  static Placement choose(
      Study.Point point, Study.Method method, Engine.Capacity capacity, long runs) {
    Cost cost = method.cost();
    Experiment experiment = point.experiment();
    double fixed =
        cost.fixedBytes()
            + 8.0 * (experiment.isTwin() ? 10 : 4) * experiment.dimension()
            + (method.reference() == null
                ? 0
                : 8.0 * experiment.schedule().cycles() * (experiment.dimension() + 3));
    double bytes = fixed + cost.blockBytes();
    double room = room(capacity);
    Execution asked = point.execution();
    boolean canSpread = cost.blockBytes() > 0;
    boolean spreads = canSpread && asked.mode() == Execution.Mode.DISTRIBUTED;
    String reason = canSpread ? "as the execution key asks" : "it has no members to spread";
    if (canSpread && asked.mode() == Execution.Mode.AUTO) {
      int cores = capacity.cores();
      double alone =
          cost.secondsPerCycle()
              / Math.min(cores, Math.max(runs, Math.min(capacity.coresPerTask(), cost.blocks())));
      double spread =
          JOB_SECONDS
              + (cost.secondsPerCycle() + cost.blockBytes() / BYTES_PER_SECOND)
                  / Math.min(cores, cost.blocks());
      spreads = capacity.isCluster() && (bytes > room || spread < alone);
      reason = reason(capacity.isCluster(), bytes > room, spreads);
    }
    // Candidates of a search each run in one task.
    double needed = spreads && capacity.isCluster() && method.estimation() == null ? fixed : bytes;
    double available = spreads ? Math.min(room, room(Engine.Capacity.local(1))) : room;
    if (needed > available) {
      throw new InputException(
          "methods.%s would need %s of memory on %,d components, and there is %s; %s"
              .formatted(
                  method.name(),
                  Quantities.bytes(needed),
                  experiment.dimension(),
                  Quantities.bytes(Math.max(0, available)),
                  remedy(experiment, fixed > available, available)));
    }
    return new Placement(
        spreads ? partitions(asked, cost, capacity) : 0,
        reason,
        bytes,
        bytes * capacity.coresPerTask() > room,
        new Limits(
            // A checkpoint should take a small share of the time, even on a slow disk.
            asked.checkpointSeconds() > 0 ? asked.checkpointSeconds() : Math.max(30, bytes / 5e7),
            asked.checkpointCycles() > 0
                ? asked.checkpointCycles()
                : spreads ? 20 : Integer.MAX_VALUE));
  }

  static double room(Engine.Capacity capacity) {
    return USABLE * (double) capacity.memoryPerTask() - RESERVED;
  }

  private static String reason(boolean isCluster, boolean isTooLarge, boolean spreads) {
    if (!isCluster) {
      return "on one machine, memory is faster than Spark jobs, and a lone run uses every core";
    }
    if (isTooLarge) {
      return "the ensemble does not fit in one executor";
    }
    return spreads
        ? "there are too few runs to fill the cores, and a cycle outweighs its Spark jobs"
        : "Spark jobs in every cycle would cost more than they gain";
  }

  private static int partitions(Execution asked, Cost cost, Engine.Capacity capacity) {
    double rounds = Math.ceil(cost.blockBytes() / PARTITION_BYTES / capacity.cores());
    return Math.min(
        cost.blocks(),
        asked.partitions() > 0 ? asked.partitions() : (int) (rounds * capacity.cores()));
  }

  private static String remedy(Experiment experiment, boolean isMatrices, double available) {
    double local = 8.0 * 20 * 8 * experiment.dimension();
    String other =
        "type = letkf with 20 members would need about %s%s"
            .formatted(Quantities.bytes(local), local > available ? ", spread over a cluster" : "");
    return (isMatrices ? other : "use fewer members, or execution = distributed on a cluster")
        + "; SPINDRIFT_MEMORY and spark.executor.memory set the memory";
  }
}
