package org.spindrift.blocks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ReductionTreeTest {
  /** Records the order of merging, which is what decides the bits of a floating-point sum. */
  private static final Blocks.Merger<String> BRACKET = (a, b) -> "(" + a + " " + b + ")";

  @Property(seed = "1", tries = 300)
  void anyCutIntoRunsMergesInTheSameOrder(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 70) int count) {
    Random random = new Random(seed);
    List<ReductionTree<String>> runs = new ArrayList<>();
    for (int first = 0, end; first < count; first = end) {
      end = Math.min(count, first + 1 + random.nextInt(12));
      runs.add(
          ReductionTree.of(
              first, IntStream.range(first, end).iterator(), (i, b) -> "" + b, BRACKET));
    }
    while (runs.size() > 1) {
      int at = random.nextInt(runs.size() - 1);
      runs.set(at, ReductionTree.join(List.of(runs.get(at), runs.remove(at + 1)), BRACKET));
    }

    assertThat(runs.get(0).finish(BRACKET)).isEqualTo(pairwise(0, count));
  }

  @Property(seed = "1", tries = 50)
  void anyNumberOfThreadsMergesInTheSameOrder(
      @ForAll @IntRange(min = 1, max = 7) int threads,
      @ForAll @IntRange(min = 1, max = 200) int count) {
    Blocks<String> blocks = new MemoryWorkspace(threads).create(count, i -> "" + i).cache();

    assertThat(blocks.<String>reduce((i, block) -> block, BRACKET)).isEqualTo(pairwise(0, count));
  }

  private static String pairwise(int from, int to) {
    if (to - from == 1) {
      return "" + from;
    }
    int middle = from + Integer.highestOneBit(to - from - 1);
    return BRACKET.merge(pairwise(from, middle), pairwise(middle, to));
  }
}
