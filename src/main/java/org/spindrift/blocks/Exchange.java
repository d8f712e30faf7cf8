package org.spindrift.blocks;

import java.io.Serializable;
import java.util.List;
import java.util.function.IntFunction;

/** A shuffle with fixed routes: blocks T send messages M, from which blocks U are built. */
public interface Exchange<T, M, U> extends Serializable {

  /** The number of output blocks. */
  int count();

  /**
   * Whether most data goes to the block with the sender's own index. Local messages then bypass the
   * shuffle, but each input block is read twice, so cache the input first.
   */
  default boolean isMostlyLocal() {
    return false;
  }

  /** The output blocks to which block {@code from} may send one message each. */
  int[] destinations(int from);

  /**
   * Prepares a block for sending, and returns the function from a destination to its message, or to
   * null for none.
   */
  IntFunction<M> open(int from, T block);

  /** Builds an output block from its messages, which come in the order of their senders. */
  U receive(int to, List<M> messages);
}
