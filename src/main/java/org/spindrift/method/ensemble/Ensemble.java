package org.spindrift.method.ensemble;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.CachedOnDemand;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.SummarisedBlocks;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.random.Draws;
import org.spindrift.method.Cycle;
import org.spindrift.method.Estimate;
import org.spindrift.method.LogWeights;
import org.spindrift.method.MemberEstimate;
import org.spindrift.model.Transition;

/**
 * Equally likely members in one of three memory layouts. The layout decides the speed, and neither
 * the algorithm nor its draws. The long index is innermost in each, since only that is vectorised.
 */
sealed interface Ensemble {

  Propagation propagation();

  Ensemble forecast(Transition transition, Cycle cycle);

  /** The members as an analysis on tiles takes them, with so many past states. */
  WholeMembers wholeMembers(int pastStates);

  /** Some components, in rising order, of blocks of members, as {@code [member][component]}. */
  Blocks<double[][]> select(int[] components);

  /** As it is saved. */
  Blocks<double[][]> rows();

  /** The same ensemble in tiles. */
  default Tiles tiles() {
    Propagation propagation = propagation();
    return new Tiles(
        propagation,
        Transposition.toTiles(wholeMembers(0).states.cache(), propagation.tiles()),
        null);
  }

  private static double[][] columns(double[][] rows, int[] indices, int offset) {
    return Rows.each(
        rows, row -> Arrays.stream(indices).mapToDouble(i -> row[i - offset]).toArray());
  }

  /**
   * Runs of components of all the members, as {@code [member][component]}, for few members of a
   * long state and for local analyses. As many rows follow for each past state of a smoother.
   *
   * @param estimate that of the analysis which made the tiles, if one did
   */
  record Tiles(Propagation propagation, Blocks<double[][]> rows, @Nullable Estimate estimate)
      implements Ensemble {

    @Override
    public WholeMembers forecast(Transition transition, Cycle cycle) {
      Propagation own = propagation;
      Draws draws = cycle.draws();
      int number = cycle.number();
      Blocks<double[][]> moved =
          Transposition.toMembers(rows, own.blocks())
              .map(
                  (block, states) ->
                      own.advance(states, block, transition, draws, Propagation.Order.BY_MEMBER));
      return new WholeMembers(
          own,
          new CachedOnDemand<>(moved, false),
          own.lag().held(number) == 0
              ? null
              : rows.map((tile, all) -> own.lag().past(all, own.members(), number)));
    }

    @Override
    public WholeMembers wholeMembers(int pastStates) {
      int members = propagation.members();
      return new WholeMembers(
          propagation,
          new CachedOnDemand<>(Transposition.toMembers(rows, propagation.blocks()), true),
          pastStates == 0
              ? null
              : rows.map((tile, all) -> Arrays.copyOfRange(all, members, all.length)));
    }

    @Override
    public Blocks<double[][]> select(int[] components) {
      Split tiles = propagation.tiles();
      int members = propagation.members();
      return Transposition.toMembers(
          rows.map(
              (tile, all) ->
                  columns(
                      Arrays.copyOf(all, members),
                      Arrays.stream(components).filter(i -> tiles.partOf(i) == tile).toArray(),
                      tiles.start(tile))),
          propagation.blocks());
    }

    @Override
    public Tiles tiles() {
      return this;
    }

    /** The present state for index −1, and otherwise a past one, counted from the oldest. */
    Tiles state(int index) {
      int members = propagation.members();
      return new Tiles(
          propagation,
          rows.map(
              (tile, all) -> Arrays.copyOfRange(all, (index + 1) * members, (index + 2) * members)),
          null);
    }

    /** The same ensemble, with so many past states, in blocks of members. */
    MemberBlocks memberBlocks(int pastStates) {
      return MemberBlocks.of(
          propagation,
          stack(
                  -1,
                  pastStates,
                  k ->
                      Transposition.toMembers(state(k).rows, propagation.blocks())
                          .map((block, states) -> Rows.transpose(states)))
              .cache());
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
    public Ensemble forecast(Transition transition, Cycle cycle) {
      return new Tiles(propagation, rows(), null).forecast(transition, cycle);
    }

    @Override
    public WholeMembers wholeMembers(int pastStates) {
      return this;
    }

    @Override
    public Blocks<double[][]> select(int[] components) {
      return states.cache().map((block, members) -> columns(members, components, 0));
    }

    @Override
    public Blocks<double[][]> rows() {
      Blocks<double[][]> present = tiles().rows;
      return past == null
          ? present
          : present.zip(past, (tile, now, before) -> Rows.stack(now, before));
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

    private MemberBlocks(Propagation propagation, CachedOnDemand<double[][]> blocks) {
      this.propagation = propagation;
      this.blocks = blocks;
    }

    @Override
    public Propagation propagation() {
      return propagation;
    }

    /** Of blocks that are cheap to read again. */
    static MemberBlocks of(Propagation propagation, Blocks<double[][]> blocks) {
      return new MemberBlocks(propagation, new CachedOnDemand<>(blocks, true));
    }

    /** The present state for index −1, and otherwise a past one, counted from the oldest. */
    private static double[][] state(double[][] rows, int dimension, int index) {
      return rows.length == dimension
          ? rows
          : Arrays.copyOfRange(rows, (index + 1) * dimension, (index + 2) * dimension);
    }

    MemberBlocks state(int index) {
      int dimension = propagation.dimension();
      return of(propagation, blocks.cache().map((block, rows) -> state(rows, dimension, index)));
    }

    @Override
    public MemberBlocks forecast(Transition transition, Cycle cycle) {
      Propagation own = propagation;
      Draws draws = cycle.draws();
      int number = cycle.number();
      Blocks<double[][]> moved =
          blocks
              .get()
              .map(
                  (block, rows) -> {
                    double[][] states =
                        own.advance(
                            state(rows, own.dimension(), -1),
                            block,
                            transition,
                            draws,
                            Propagation.Order.BY_COMPONENT);
                    return own.lag().held(number) == 0
                        ? states
                        : Rows.stack(states, own.lag().past(rows, own.dimension(), number));
                  });
      return new MemberBlocks(own, new CachedOnDemand<>(moved, false));
    }

    @Override
    public WholeMembers wholeMembers(int pastStates) {
      IntFunction<Blocks<double[][]>> transposed =
          k -> state(k).rows().map((block, rows) -> Rows.transpose(rows));
      return new WholeMembers(
          propagation,
          new CachedOnDemand<>(transposed.apply(-1), true),
          pastStates == 0
              ? null
              : stack(
                  0,
                  pastStates,
                  k -> Transposition.toTiles(transposed.apply(k), propagation.tiles())));
    }

    @Override
    public Blocks<double[][]> select(int[] components) {
      return wholeMembers(0).select(components);
    }

    @Override
    public Blocks<double[][]> rows() {
      return blocks.get();
    }

    /** The moments come from the same pass as any reduction of the estimate. */
    MemberEstimate estimate() {
      if (estimate == null) {
        estimate = newEstimate();
      }
      return estimate;
    }

    private MemberEstimate newEstimate() {
      Split split = propagation.blocks();
      int members = split.total();
      SummarisedBlocks<double[][], SampleMoments> states =
          new SummarisedBlocks<>(
              state(-1).rows(), (block, rows) -> SampleMoments.of(rows), SampleMoments::merge);
      return new MemberEstimate(
          states.view(
              (i, rows) ->
                  new MemberEstimate.Block(
                      split.start(i), rows, LogWeights.equal(rows[0].length, members))),
          members,
          () -> new MemberEstimate.Summary(states.summary().unbiased(), 0));
    }
  }

  /** The rows of the states from {@code from} up to {@code to}, one under another. */
  private static Blocks<double[][]> stack(int from, int to, IntFunction<Blocks<double[][]>> state) {
    Blocks<double[][]> all = state.apply(from);
    for (int k = from + 1; k < to; k++) {
      all = all.zip(state.apply(k), (index, above, below) -> Rows.stack(above, below));
    }
    return all;
  }
}
