package org.spindrift.run;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.spindrift.blocks.Engine;

/**
 * Packs runs of very unequal cost into batches. The costly go first, and batches shrink towards the
 * end, so that all cores finish together though the costs are only guesses.
 */
final class BatchPacking {
  /** A task and its files cost about a tenth of this. */
  private static final double LEAST_SECONDS = 0.1;

  private static final double MOST_SECONDS = 5;

  /** Below this, waking other threads costs more than they save in a cycle. */
  private static final double THREADED_CYCLE_SECONDS = 1e-4;

  private BatchPacking() {}

  /** A leg with its guessed cost. */
  record Load(RunBatch.Leg leg, double secondsPerCycle, int cycles) {
    double seconds() {
      return secondsPerCycle * Math.min(cycles, leg.limits().cycles());
    }
  }

  static List<RunBatch> pack(List<Load> loads, Engine.Capacity capacity) {
    List<Load> sorted = new ArrayList<>(loads);
    // By powers of four, so that runs of like cost keep their order, and their rows with them.
    sorted.sort(
        Comparator.comparingInt(
            load -> -(Math.getExponent(Math.max(LEAST_SECONDS, load.seconds())) >> 1)));
    double left = sorted.stream().mapToDouble(Load::seconds).sum();
    List<List<Load>> groups = new ArrayList<>();
    double room = 0;
    for (Load load : sorted) {
      if (load.seconds() > room) {
        groups.add(new ArrayList<>());
        room = Math.min(MOST_SECONDS, Math.max(LEAST_SECONDS, left / (2 * capacity.cores())));
      }
      groups.get(groups.size() - 1).add(load);
      room -= load.seconds();
      left -= load.seconds();
    }
    int threads = Math.max(1, Math.min(capacity.coresPerTask(), capacity.cores() / groups.size()));
    return groups.stream()
        .map(
            group ->
                new RunBatch(
                    group.stream().map(Load::leg).toList(),
                    group.stream().anyMatch(load -> load.secondsPerCycle > THREADED_CYCLE_SECONDS)
                        ? threads
                        : 1))
        .toList();
  }
}
