package org.spindrift.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Tracks the cached RDDs and shuffle files that some blocks are computed from, each as the action
 * that frees it. Once a newer cache is filled, the older ones are freed; if an executor is then
 * lost, Spark recomputes them.
 *
 * @param caches the nearest cached ancestors, not counting the other side of a zip
 * @param shuffles the shuffles since those
 * @param unfilled caches, on either side of a zip, that the next job will fill
 */
record CachedLineage(List<Runnable> caches, List<Runnable> shuffles, List<PendingCache> unfilled) {
  static final CachedLineage NONE = new CachedLineage(List.of(), List.of(), List.of());

  /** What to free when a cache has been filled. The list is then emptied. */
  record PendingCache(List<Runnable> superseded) {}

  CachedLineage cached(Runnable release) {
    PendingCache pending = new PendingCache(new ArrayList<>(concat(caches, shuffles)));
    return new CachedLineage(
        List.of(release), List.of(), concat(stillUnfilled(), List.of(pending)));
  }

  CachedLineage shuffled(Runnable release) {
    return new CachedLineage(caches, concat(shuffles, List.of(release)), stillUnfilled());
  }

  /** The other side's caches are left to its own lineage to free. */
  CachedLineage zipped(CachedLineage other) {
    return new CachedLineage(
        caches, concat(shuffles, other.shuffles), concat(stillUnfilled(), other.stillUnfilled()));
  }

  /** Call after each job on these blocks, which has filled their caches. */
  void releaseSuperseded() {
    for (PendingCache pending : unfilled) {
      pending.superseded.forEach(Runnable::run);
      pending.superseded.clear();
    }
  }

  private List<PendingCache> stillUnfilled() {
    return unfilled.stream().filter(pending -> !pending.superseded.isEmpty()).toList();
  }

  private static <T> List<T> concat(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
