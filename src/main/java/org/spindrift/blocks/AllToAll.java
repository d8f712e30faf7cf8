package org.spindrift.blocks;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Every block sends a piece to each of {@code count} new blocks, which join what they get. */
public record AllToAll<T, M, U>(
    int count, Blocks.Mapper<T, M> cutter, Blocks.Mapper<List<M>, U> joiner)
    implements Exchange<T, M, U> {

  /** Cuts one block into {@code count}. */
  public static <T, U> AllToAll<T, U, U> scatter(int count, Blocks.Mapper<T, U> cutter) {
    return new AllToAll<>(count, cutter, (to, pieces) -> pieces.get(0));
  }

  @Override
  public int[] destinations(int from) {
    return IntStream.range(0, count).toArray();
  }

  @Override
  public IntFunction<M> open(int from, T block) {
    return to -> cutter.apply(to, block);
  }

  @Override
  public U receive(int to, List<M> messages) {
    return joiner.apply(to, messages);
  }
}
