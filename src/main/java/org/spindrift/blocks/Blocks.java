package org.spindrift.blocks;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.collections4.IteratorUtils;

/**
 * An immutable sequence of blocks, in memory or on a cluster. Work is lazy and may be repeated, so
 * every function must be pure: it never writes to its argument, and draws only from keyed random
 * streams.
 */
public interface Blocks<T> {

  /** A function of one block and its index. */
  @FunctionalInterface
  interface Mapper<T, U> extends Serializable {
    U apply(int index, T block);
  }

  /** A function of two blocks with the same index. */
  @FunctionalInterface
  interface Zipper<T, S, U> extends Serializable {
    U apply(int index, T block, S other);
  }

  /** Merges the results of two adjacent ranges of blocks. */
  @FunctionalInterface
  interface Merger<R> extends Serializable {
    R merge(R earlier, R later);
  }

  /** A function of consecutive blocks, the first of which has the index {@code first}. */
  @FunctionalInterface
  interface RangeFunction<T, R> extends Serializable {
    R apply(int first, Iterator<T> blocks);
  }

  int count();

  /** Whether the blocks live in this JVM, so that {@link #collect} moves nothing. */
  boolean isLocal();

  <U> Blocks<U> map(Mapper<T, U> mapper);

  /** Pairs these blocks with as many others: from the same workspace, or small and local. */
  <S, U> Blocks<U> zip(Blocks<S> others, Zipper<T, S, U> zipper);

  /** Merges in the order of {@link ReductionTree}, so the bits never depend on the layout. */
  <R> R reduce(Mapper<T, R> summary, Merger<R> merger);

  <M, U> Blocks<U> exchange(Exchange<T, M, U> exchange);

  /** Caches the blocks when first computed, and then frees what they were computed from. */
  Blocks<T> cache();

  /**
   * Applies a function to ranges of blocks where they live, and returns its results in order. The
   * ranges depend on threads and partitions, so use this for storing blocks and never for
   * arithmetic.
   */
  <R> List<R> mapRanges(RangeFunction<T, R> function);

  /** Brings every block to the driver. Only for blocks that are small or local. */
  default List<T> collect() {
    List<T> all = new ArrayList<>();
    this.<List<T>>mapRanges((first, blocks) -> IteratorUtils.toList(blocks)).forEach(all::addAll);
    return all;
  }

  /** Brings the block of a one-block sequence to the driver. */
  default T only() {
    return reduce((index, block) -> block, (earlier, later) -> earlier);
  }
}
