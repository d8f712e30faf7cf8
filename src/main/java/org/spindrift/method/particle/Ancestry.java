package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Extras;
import org.spindrift.method.Lag;
import org.spindrift.method.Problem;

/**
 * What particles carry of their past, as baggage. If they trace their genealogy, that is first the
 * number of their ancestor in the prior, that of their parent, and their own. Past states follow.
 */
public record Ancestry(Lag lag, boolean traces) implements Serializable {
  public static final Ancestry NONE = new Ancestry(Lag.NONE, false);

  private static final int ANCESTOR = 0;
  private static final int PARENT = 1;
  private static final int OWN = 2;

  private int numbers() {
    return traces ? 3 : 0;
  }

  /** The most rows of baggage. */
  double rows(Problem problem) {
    return numbers() + (double) lag.held(problem.cycles()) * problem.dimension();
  }

  /** Particles as a cycle begins: their state becomes their past, and they become parents. */
  Blocks<Particles> open(Blocks<Particles> blocks, Split split, int number) {
    return equals(NONE)
        ? blocks
        : blocks.map((index, block) -> open(block, split.start(index), number));
  }

  private Particles open(Particles block, int first, int number) {
    double[][] old = block.baggage();
    double[][] past = lag.past(block.rows(), block.states().length, number);
    if (!traces) {
      return block.carrying(past);
    }
    double[] own = number == 1 ? counting(first, block) : old[OWN];
    return block.carrying(
        Rows.stack(new double[][] {number == 1 ? own : old[ANCESTOR], own, own}, past));
  }

  static double[] counting(int first, Particles block) {
    return IntStream.range(first, first + block.states()[0].length).asDoubleStream().toArray();
  }

  /** Numbers particles that have just been drawn. */
  Particles christen(Particles block, int first) {
    if (!traces) {
      return block;
    }
    double[][] baggage = block.baggage().clone();
    baggage[OWN] = counting(first, block);
    return block.carrying(baggage);
  }

  /** The weighted moments of a past state, counted from the oldest. */
  Moments past(Blocks<Particles> blocks, int index) {
    return blocks
        .reduce(
            (i, block) -> {
              int from = numbers() + index * block.states().length;
              return WeightSummary.Mass.of(
                  Arrays.copyOfRange(block.baggage(), from, from + block.states().length),
                  block.weights());
            },
            WeightSummary.Mass::merge)
        .moments();
  }

  Extras.@Nullable Genealogy genealogy(Blocks<Particles> blocks, Split split) {
    if (!traces) {
      return null;
    }
    double[] ancestors =
        blocks.reduce(
            (i, block) -> distinct(block.baggage()[ANCESTOR]),
            (earlier, later) -> distinct(Vectors.concat(earlier, later)));
    return new Extras.Genealogy(
        ancestors.length,
        blocks.map((i, block) -> new Extras.Parents(split.start(i), block.baggage()[PARENT])));
  }

  private static double[] distinct(double[] numbers) {
    double[] sorted = numbers.clone();
    Arrays.sort(sorted);
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
        .mapToDouble(i -> sorted[i])
        .toArray();
  }
}
