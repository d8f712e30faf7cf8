package org.spindrift.method;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Shares;
import org.spindrift.observation.Angles;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.PredictedMoments;

/**
 * An estimate in which each block has some whole members.
 *
 * @param equalMembers the ensemble's size if its members are equally likely, and otherwise 0
 * @param summary what a pass over all the blocks finds
 */
public record MemberEstimate(Blocks<Block> blocks, int equalMembers, Supplier<Summary> summary)
    implements Estimate {

  /** The members from {@code first} on, laid out as {@code [component][member]}. */
  public record Block(int first, double[][] states, LogWeights weights) implements Serializable {
    /** One of the blocks of equally likely members. */
    public static Block equal(Split all, int index, double[][] states) {
      return new Block(all.start(index), states, LogWeights.equal(states[0].length, all.total()));
    }
  }

  /** The state's moments, and the log of the weight of all the members. */
  public record Summary(Moments moments, double logTotal) {}

  /** Merges a statistic of two sets of members, given their shares of the weight. */
  @FunctionalInterface
  public interface Mixer<R> extends Serializable {
    R mix(R earlier, R later, Shares shares);
  }

  /** A statistic of some members, with their count or, if they are weighted, their log-weight. */
  private record Weighted<R>(R statistic, double weight) implements Serializable {}

  /** A statistic of all the members, from that of each block. */
  public <R> R reduce(Blocks.Mapper<Block, R> statistic, Mixer<R> mixer) {
    return reduce(blocks, equalMembers > 0, statistic, mixer);
  }

  private static <R> R reduce(
      Blocks<Block> blocks, boolean isEqual, Blocks.Mapper<Block, R> statistic, Mixer<R> mixer) {
    Blocks.Mapper<Block, Weighted<R>> weigh =
        (i, own) ->
            new Weighted<>(
                statistic.apply(i, own), isEqual ? own.weights.sum() : own.weights.logTotal());
    Blocks.Merger<Weighted<R>> merge =
        (a, b) -> {
          Shares shares =
              isEqual ? Shares.of(a.weight, b.weight) : Shares.ofLogs(a.weight, b.weight);
          double sum =
              isEqual ? a.weight + b.weight : LogWeights.logSum(a.weight, b.weight, shares);
          return new Weighted<>(mixer.mix(a.statistic, b.statistic, shares), sum);
        };
    return blocks.reduce(weigh, merge).statistic;
  }

  /** The moments of some values, with their errors. Only the components that they read count. */
  public static Moments predict(Blocks<Block> blocks, int equalMembers, ObservationModel model) {
    Blocks.Mapper<Block, PredictedMoments> moments =
        (i, own) -> model.momentsOver(own.states, own.weights.relative(), own.weights.sum());
    Angles angles = model.angles();
    PredictedMoments predicted =
        reduce(blocks, equalMembers > 0, moments, (a, b, shares) -> a.merge(b, shares, angles));
    return equalMembers > 0 ? predicted.total(equalMembers) : predicted.total();
  }

  @Override
  public Blocks<ComponentMoments> marginals() {
    return ComponentMoments.whole(summary.get().moments);
  }

  @Override
  public boolean hasMembers() {
    return true;
  }

  @Override
  public Blocks<List<Patch>> members() {
    int count = equalMembers;
    double logTotal = count > 0 ? 0 : summary.get().logTotal;
    return blocks.map(
        (i, block) -> {
          double[] shares = block.weights.shifted(-logTotal).values();
          Arrays.setAll(shares, j -> count > 0 ? 1.0 / count : Math.exp(shares[j]));
          return List.of(new Patch(block.first, 0, block.states, shares));
        });
  }
}
