package org.spindrift.method.ensemble;

import static org.spindrift.method.ensemble.Propagation.Order.BY_COMPONENT;
import static org.spindrift.method.ensemble.Propagation.Order.BY_MEMBER;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.CachedOnDemand;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.SummarisedBlocks;
import org.spindrift.math.kernel.Rows;
import org.spindrift.method.Cycle;
import org.spindrift.method.Estimate;
import org.spindrift.method.Lag;
import org.spindrift.method.MemberEstimate;
import org.spindrift.model.Bounds;
import org.spindrift.model.Transition;
import org.spindrift.observation.ObservedValues;

/**
 * Equally likely members in one of three memory layouts. The layout decides the speed, and neither
 * the algorithm nor its draws. The long index is innermost in each, since only that is vectorised.
 */
sealed interface Ensemble {
  Propagation propagation();

  /** The members as an analysis on tiles takes them, with so many past states. */
  WholeMembers wholeMembers(int pastStates);

  /** As it is saved. */
  Blocks<double[][]> rows();

  default Ensemble forecast(Transition transition, Cycle cycle) {
    return new Tiles(propagation(), rows(), null).forecast(transition, cycle);
  }

  /** The forecast of a model that does not move, which needs no whole members. */
  default Tiles clipped(Bounds bounds) {
    Split tiles = propagation().tiles();
    Blocks.Mapper<double[][], double[][]> clip =
        (tile, members) -> {
          double[][] copy = Rows.copy(members);
          Arrays.stream(copy).forEach(bounds.slice(tiles.start(tile), tiles.start(tile + 1))::clip);
          return copy;
        };
    return new Tiles(propagation(), bounds.isEmpty() ? rows() : rows().map(clip), null);
  }

  /** Some components, in rising order, of blocks of members, as {@code [member][component]}. */
  default Blocks<double[][]> select(int[] components) {
    return wholeMembers(0).states.cache().map((block, members) -> columns(members, components));
  }

  private static double[][] columns(double[][] rows, int[] indices) {
    return Rows.each(rows, row -> ObservedValues.pick(row, indices));
  }

  /** Of each block's states, the present one for index 0, and then the past from the oldest. */
  static Blocks<double[][]> state(Blocks<double[][]> blocks, int size, int index) {
    return blocks.map((i, rows) -> Arrays.copyOfRange(rows, index * size, (index + 1) * size));
  }

  /** The rows of the states from {@code first} to {@code last}, one under another. */
  private static Blocks<double[][]> stack(
      int first, int last, IntFunction<Blocks<double[][]>> state) {
    Blocks<double[][]> all = state.apply(first);
    for (int k = first + 1; k <= last; k++) {
      all = all.zip(state.apply(k), (index, above, below) -> Rows.stack(above, below));
    }
    return all;
  }

  /**
   * Runs of components of all the members, as {@code [member][component]}, for few members of a
   * long state and for local analyses. As many rows follow for each past state of a smoother.
   *
   * @param estimate that of the analysis which made the tiles, if one did
   */
  record Tiles(Propagation propagation, Blocks<double[][]> rows, @Nullable Estimate estimate)
      implements Ensemble {
    static Tiles ofMembers(Propagation propagation, Blocks<double[][]> members) {
      return new Tiles(propagation, Transposition.toTiles(members, propagation.tiles()), null);
    }

    @Override
    public WholeMembers forecast(Transition transition, Cycle cycle) {
      Propagation own = propagation.suiting(transition);
      int number = cycle.number();
      Blocks<double[][]> moved =
          Transposition.toMembers(rows, own.blocks())
              .map(own.step(transition, cycle.draws(), BY_MEMBER));
      Blocks<double[][]> past = rows.map((tile, all) -> own.lag().past(all, own.members(), number));
      return new WholeMembers(
          own, new CachedOnDemand<>(moved, false), own.lag().held(number) == 0 ? null : past);
    }

    @Override
    public WholeMembers wholeMembers(int pastStates) {
      int members = propagation.members();
      return new WholeMembers(
          propagation,
          new CachedOnDemand<>(Transposition.toMembers(rows, propagation.blocks()), true),
          pastStates == 0
              ? null
              : rows.map((i, all) -> Arrays.copyOfRange(all, members, all.length)));
    }

    /** Only those components are shuffled. */
    @Override
    public Blocks<double[][]> select(int[] components) {
      Split tiles = propagation.tiles();
      Blocks.Mapper<double[][], double[][]> pick =
          (tile, all) -> {
            IntStream own = Arrays.stream(components).filter(i -> tiles.partOf(i) == tile);
            return columns(all, own.map(i -> i - tiles.start(tile)).toArray());
          };
      return Transposition.toMembers(state(0).rows.map(pick), propagation.blocks());
    }

    Tiles state(int index) {
      return new Tiles(propagation, Ensemble.state(rows, propagation.members(), index), null);
    }

    /** The same ensemble, with so many past states, in blocks of members. */
    MemberBlocks memberBlocks(int pastStates) {
      IntFunction<Blocks<double[][]>> transposed =
          k -> state(k).wholeMembers(0).states.get().map((i, states) -> Rows.transpose(states));
      return new MemberBlocks(propagation, stack(0, pastStates, transposed).cache(), true);
    }
  }

  /**
   * A tiled ensemble after its forecast: blocks of whole members, as {@code [member][component]}.
   *
   * @param past a smoother's past states, which stay in their tiles
   */
  record WholeMembers(
      Propagation propagation, CachedOnDemand<double[][]> states, @Nullable Blocks<double[][]> past)
      implements Ensemble {
    @Override
    public WholeMembers wholeMembers(int pastStates) {
      return this;
    }

    @Override
    public Blocks<double[][]> rows() {
      Blocks<double[][]> now = Transposition.toTiles(states.cache(), propagation.tiles());
      return past == null ? now : now.zip(past, (tile, above, below) -> Rows.stack(above, below));
    }
  }

  /**
   * Blocks of whole members, as {@code [component][member]}, for many members of a short state. As
   * many rows follow for each past state of a smoother.
   */
  final class MemberBlocks implements Ensemble {
    private final Propagation propagation;
    private final CachedOnDemand<double[][]> blocks;
    private @Nullable MemberEstimate estimate;

    MemberBlocks(Propagation propagation, Blocks<double[][]> blocks, boolean isCached) {
      this.propagation = propagation;
      this.blocks = new CachedOnDemand<>(blocks, isCached);
    }

    @Override
    public Propagation propagation() {
      return propagation;
    }

    @Override
    public Blocks<double[][]> rows() {
      return blocks.get();
    }

    Blocks<double[][]> state(int index) {
      return Ensemble.state(blocks.cache(), propagation.dimension(), index);
    }

    @Override
    public MemberBlocks forecast(Transition transition, Cycle cycle) {
      Lag lag = propagation.lag();
      int size = propagation.dimension();
      int number = cycle.number();
      var step = propagation.step(transition, cycle.draws(), BY_COMPONENT);
      Blocks.Mapper<double[][], double[][]> withPast =
          (i, rows) ->
              Rows.stack(step.apply(i, Arrays.copyOf(rows, size)), lag.past(rows, size, number));
      return new MemberBlocks(propagation, rows().map(withPast), false);
    }

    @Override
    public WholeMembers wholeMembers(int pastStates) {
      IntFunction<Blocks<double[][]>> state = k -> state(k).map((i, rows) -> Rows.transpose(rows));
      IntFunction<Blocks<double[][]>> tiled =
          k -> Tiles.ofMembers(propagation, state.apply(k)).rows;
      Blocks<double[][]> past = pastStates == 0 ? null : stack(1, pastStates, tiled);
      return new WholeMembers(propagation, new CachedOnDemand<>(state.apply(0), true), past);
    }

    /** The moments come from the same pass as any reduction of the estimate. */
    MemberEstimate estimate() {
      if (estimate == null) {
        Split split = propagation.blocks();
        SummarisedBlocks<double[][], SampleMoments> states =
            new SummarisedBlocks<>(
                state(0), (i, rows) -> SampleMoments.of(rows), SampleMoments::merge);
        estimate =
            new MemberEstimate(
                states.view((i, rows) -> MemberEstimate.Block.equal(split, i, rows)),
                split.total(),
                () -> new MemberEstimate.Summary(states.summary().unbiased(), 0));
      }
      return estimate;
    }
  }
}
