package org.spindrift.blocks;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Cuts one block into {@code count}; {@code cutter} makes the piece for each index. */
public record Scatter<T, U>(int count, Blocks.Mapper<T, U> cutter) implements Exchange<T, U, U> {
  @Override
  public int[] destinations(int from) {
    return IntStream.range(0, count).toArray();
  }

  @Override
  public IntFunction<U> open(int from, T block) {
    return to -> cutter.apply(to, block);
  }

  @Override
  public U receive(int to, List<U> messages) {
    return messages.get(0);
  }
}
