package org.spindrift.blocks;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * An exchange whose routes depend on the data. Each of {@code count} new blocks is the list of the
 * messages that it got, in the order of their senders.
 *
 * @param sender gives a block's messages by their destinations
 */
public record SparseExchange<T, M>(int count, Blocks.Mapper<T, Map<Integer, M>> sender)
    implements Exchange<T, M, List<M>> {

  @Override
  public int[] destinations(int from) {
    return IntStream.range(0, count).toArray();
  }

  @Override
  public IntFunction<M> open(int from, T block) {
    return sender.apply(from, block)::get;
  }

  @Override
  public List<M> receive(int to, List<M> messages) {
    return messages;
  }
}
