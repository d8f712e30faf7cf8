package org.spindrift.blocks;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * An immutable sequence of blocks, in memory or on a cluster. Work is lazy and may be repeated, so
 * every function must be pure: it never writes to its argument, and draws only from keyed streams.
 */
public interface Blocks<T> {

  /** Makes something of one block. */
  @FunctionalInterface
  interface Mapper<T, U> extends Serializable {
    U apply(int index, T block);
  }

  /** Makes something of two blocks with the same index. */
  @FunctionalInterface
  interface Zipper<T, S, U> extends Serializable {
    U apply(int index, T block, S other);
  }

  /** Joins the results of two neighbouring runs of blocks. */
  @FunctionalInterface
  interface Merger<R> extends Serializable {
    R merge(R earlier, R later);
  }

  /** Makes something of a run of neighbouring blocks. */
  @FunctionalInterface
  interface Drain<T, R> extends Serializable {
    R apply(int first, Iterator<T> blocks);
  }

  int count();

  /** Whether the blocks live in this JVM, so that {@link #collect} moves nothing. */
  boolean isLocal();

  <U> Blocks<U> map(Mapper<T, U> mapper);

  /** Pairs these blocks with as many others: from the same workspace, or small and local. */
  <S, U> Blocks<U> zip(Blocks<S> others, Zipper<T, S, U> zipper);

  /**
   * Merges along the one {@link ReductionTree} of this many blocks, so the bits never depend on
   * layout.
   */
  <R> R reduce(Mapper<T, R> summary, Merger<R> merger);

  <M, U> Blocks<U> exchange(Exchange<T, M, U> exchange);

  /**
   * The same blocks, computed once and then remembered. What they were computed from is forgotten
   * as soon as they are.
   */
  Blocks<T> keep();

  /**
   * Hands runs of blocks to {@code drain} where they live, and returns its answers in order. The
   * runs do depend on the layout: this is for storing blocks, not for arithmetic.
   */
  <R> List<R> drain(Drain<T, R> drain);

  /** Brings every block here. Only for blocks that are small or local. */
  default List<T> collect() {
    List<T> all = new ArrayList<>();
    this.<List<T>>drain(
            (first, blocks) -> {
              List<T> run = new ArrayList<>();
              blocks.forEachRemaining(run::add);
              return run;
            })
        .forEach(all::addAll);
    return all;
  }

  /** Brings the block of a sequence of one here. */
  default T only() {
    return reduce((index, block) -> block, (earlier, later) -> earlier);
  }
}
