package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Lag;
import org.spindrift.method.Problem;

/**
 * What particles carry of their past, in their rows of history. If they trace their genealogy,
 * those begin with the number of their ancestor in the prior, that of their parent, and their own.
 * A smoother's past states follow (Kitagawa 1996).
 */
public record Ancestry(Lag lag, boolean traces) implements Serializable {
  public static final Ancestry NONE = new Ancestry(Lag.NONE, false);

  private static final int ANCESTOR = 0;
  private static final int PARENT = 1;
  private static final int OWN = 2;

  private int numbers() {
    return traces ? 3 : 0;
  }

  /** The most rows of history. */
  double rows(Problem problem) {
    return numbers() + (double) lag.held(problem.cycles()) * problem.dimension();
  }

  /** Particles as a cycle begins: their state joins their past, and they become parents. */
  Particles asParents(Particles block, int first, int cycle) {
    if (!traces && lag.cycles() == 0) {
      return block;
    }
    double[][] old = block.history();
    double[][] past = lag.past(block.rows(), block.states().length, cycle);
    if (!traces) {
      return block.withHistory(past);
    }
    double[] own = cycle == 1 ? counting(first, block) : old[OWN];
    return block.withHistory(
        Rows.stack(new double[][] {cycle == 1 ? own : old[ANCESTOR], own, own}, past));
  }

  /** The numbers of a block's particles, if the first has this one. */
  static double[] counting(int first, Particles block) {
    return IntStream.range(first, first + block.size()).asDoubleStream().toArray();
  }

  /** Gives particles that have just been drawn their own numbers. */
  Particles numbered(Particles block, int first) {
    if (!traces) {
      return block;
    }
    double[][] history = block.history().clone();
    history[OWN] = counting(first, block);
    return block.withHistory(history);
  }

  /** A past state, counted from the oldest, with the present weights. */
  Particles past(Particles block, int index) {
    int from = numbers() + index * block.states().length;
    return new Particles(
        Arrays.copyOfRange(block.history(), from, from + block.states().length), block.weights());
  }

  Diagnostics.@Nullable Genealogy genealogy(Blocks<Particles> blocks, Split split) {
    if (!traces) {
      return null;
    }
    double[] ancestors =
        blocks.reduce(
            (i, block) -> distinct(block.history()[ANCESTOR]),
            (earlier, later) -> distinct(Vectors.concat(earlier, later)));
    return new Diagnostics.Genealogy(
        ancestors.length,
        blocks.map((i, block) -> new Diagnostics.Parents(split.start(i), block.history()[PARENT])));
  }

  private static double[] distinct(double[] numbers) {
    double[] sorted = Arrays.stream(numbers).sorted().toArray();
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
        .mapToDouble(i -> sorted[i])
        .toArray();
  }
}
