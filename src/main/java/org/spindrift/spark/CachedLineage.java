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
 * @param unfilled for each cache that the next job fills, on either side of a zip, what it replaces
 */
record CachedLineage(
    List<Runnable> caches, List<Runnable> shuffles, List<List<Runnable>> unfilled) {
  static final CachedLineage NONE = new CachedLineage(List.of(), List.of(), List.of());

  CachedLineage cached(Runnable release) {
    List<Runnable> pending = new ArrayList<>(concat(caches, shuffles));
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
    for (List<Runnable> superseded : unfilled) {
      superseded.forEach(Runnable::run);
      superseded.clear();
    }
  }

  private List<List<Runnable>> stillUnfilled() {
    return unfilled.stream().filter(superseded -> !superseded.isEmpty()).toList();
  }

  private static <T> List<T> concat(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
