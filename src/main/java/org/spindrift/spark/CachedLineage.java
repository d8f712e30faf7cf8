package org.spindrift.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The cached partitions and shuffle files that some blocks are computed from. Once kept blocks are
 * filled, those behind them are freed; should an executor then be lost, Spark recomputes them.
 *
 * @param caches the nearest kept blocks on the main line of descent
 * @param shuffles the shuffles since then
 * @param unfilled kept blocks, on any line, that the next job will fill
 */
record CachedLineage(List<Runnable> caches, List<Runnable> shuffles, List<Filling> unfilled) {
  static final CachedLineage NONE = new CachedLineage(List.of(), List.of(), List.of());

  /** What becomes needless when some kept blocks are filled; empty once they are. */
  record Filling(List<Runnable> superseded) {}

  CachedLineage kept(Runnable release) {
    Filling filling = new Filling(new ArrayList<>(join(caches, shuffles)));
    return new CachedLineage(List.of(release), List.of(), join(open(), List.of(filling)));
  }

  CachedLineage shuffled(Runnable release) {
    return new CachedLineage(caches, join(shuffles, List.of(release)), open());
  }

  /** The other side's caches are not taken over: it has a line of descent of its own. */
  CachedLineage beside(CachedLineage other) {
    return new CachedLineage(caches, join(shuffles, other.shuffles), join(open(), other.open()));
  }

  /** To call after a job on these blocks. */
  void settle() {
    for (Filling filling : unfilled) {
      filling.superseded.forEach(Runnable::run);
      filling.superseded.clear();
    }
  }

  private List<Filling> open() {
    return unfilled.stream().filter(filling -> !filling.superseded.isEmpty()).toList();
  }

  private static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
