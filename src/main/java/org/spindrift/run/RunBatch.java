package org.spindrift.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.spindrift.blocks.Engine;
import org.spindrift.run.store.RunProgress;

/** The runs that one task works on in turn, until they are done or its time is up. */
record RunBatch(List<Item> items, int threads) implements Serializable {
  /** A task and its files cost about a tenth of this. */
  private static final double MIN_SECONDS = 0.1;

  private static final double MAX_SECONDS = 5;

  /** Below this, waking other threads costs more than they save in a cycle. */
  private static final double THREADED_CYCLE_SECONDS = 1e-4;

  /**
   * One run, to be continued for at most so many cycles.
   *
   * @param reference the saved means of the method that it is compared with
   */
  record Item(
      int job,
      int trajectory,
      RunProgress from,
      RunProgress.Saved reference,
      double secondsPerCycle,
      int cycles)
      implements Serializable {
    double seconds() {
      return secondsPerCycle * cycles;
    }
  }

  /**
   * Packs runs of very unequal cost into batches. The costly go first, and batches shrink towards
   * the end, so that all cores finish together though the costs are only estimates.
   */
  static List<RunBatch> pack(List<Item> items, Engine.Capacity capacity) {
    List<Item> sorted = new ArrayList<>(items);
    // By powers of four, so that runs of similar cost keep their order, and their rows with them.
    sorted.sort(
        Comparator.comparingInt(
            item -> -(Math.getExponent(Math.max(MIN_SECONDS, item.seconds())) >> 1)));
    double unpacked = sorted.stream().mapToDouble(Item::seconds).sum();
    List<List<Item>> groups = new ArrayList<>();
    double room = 0;
    for (Item item : sorted) {
      if (item.seconds() > room) {
        groups.add(new ArrayList<>());
        room = Math.min(MAX_SECONDS, Math.max(MIN_SECONDS, unpacked / (2 * capacity.cores())));
      }
      groups.get(groups.size() - 1).add(item);
      room -= item.seconds();
      unpacked -= item.seconds();
    }
    int threads = Math.max(1, Math.min(capacity.coresPerTask(), capacity.cores() / groups.size()));
    Predicate<Item> isWorthThreads = item -> item.secondsPerCycle > THREADED_CYCLE_SECONDS;
    return groups.stream()
        .map(group -> new RunBatch(group, group.stream().anyMatch(isWorthThreads) ? threads : 1))
        .toList();
  }
}
