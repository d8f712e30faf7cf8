package org.spindrift.blocks;

import java.io.Serializable;
import java.util.List;

/** Where blocks live. Closing it frees all that they hold. */
public interface Workspace extends AutoCloseable {

  /** Creates the block with an index. */
  @FunctionalInterface
  interface Source<T> extends Serializable {
    T make(int index);
  }

  /** Creates the blocks from {@code from} up to {@code to} at once, which suits a file reader. */
  @FunctionalInterface
  interface RangeSource<T> extends Serializable {
    List<T> make(int from, int to);
  }

  <T> Blocks<T> create(int count, Source<T> source);

  <T> Blocks<T> load(int count, RangeSource<T> source);

  /** A sequence of one block. */
  default <T> Blocks<T> single(T block) {
    return create(1, index -> block);
  }

  /** Frees no cache while {@code work} runs, so that it can return to superseded blocks. */
  default void retainingCaches(Runnable work) {
    work.run();
  }

  @Override
  default void close() {}
}
