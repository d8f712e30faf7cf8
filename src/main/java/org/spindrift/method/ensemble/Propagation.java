package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Lag;
import org.spindrift.model.Transition;

/**
 * Draws whole members and moves them, a block at a time. The random numbers depend on the blocks
 * and the streams alone, so they are the same in either {@link Order}.
 *
 * @param hasStreamPerMember whether each member has streams of its own and moves by itself, which
 *     suits a long state; otherwise a block's members share streams and move together
 */
record Propagation(Split tiles, Split blocks, boolean hasStreamPerMember, Lag lag)
    implements Serializable {
  /** Beyond this many components, and up to as many members, a state counts as long. */
  static final int LONG_STATE = 1000;

  private static final int COMPONENTS_A_BLOCK = 1 << 16;

  /** What the rows of a block are. */
  enum Order {
    /** {@code [member][component]} */
    BY_MEMBER,
    /** {@code [component][member]} */
    BY_COMPONENT
  }

  static boolean isLong(int members, int dimension) {
    return dimension > LONG_STATE && members <= LONG_STATE;
  }

  /** With streams for each member, in blocks of a size that suits a shuffle. */
  static Propagation oneByOne(int members, Split tiles, Lag lag) {
    return new Propagation(
        tiles, Split.bySize(members, Math.max(1, COMPONENTS_A_BLOCK / tiles.total())), true, lag);
  }

  /** In blocks of one member, if the model gains by that and the draws do not depend on it. */
  Propagation suiting(Transition transition) {
    return hasStreamPerMember && transition.dynamics().unwrapped().runsEachMemberApart()
        ? new Propagation(tiles, new Split(members(), members()), true, lag)
        : this;
  }

  int members() {
    return blocks.total();
  }

  int dimension() {
    return tiles.total();
  }

  double[][] draw(Law prior, int block, Draws draws, Order order) {
    return convert(
        hasStreamPerMember
            ? eachMember(block, member -> prior.draw(draws.stream(Draws.Purpose.PRIOR, member)))
            : prior.draw(blocks.size(block), draws.stream(Draws.Purpose.PRIOR, block)),
        order);
  }

  /** Moves a copy of each block through a transition. */
  Blocks.Mapper<double[][], double[][]> step(Transition transition, Draws draws, Order order) {
    return (block, rows) -> {
      double[][] states = isNative(order) ? Rows.copy(rows) : Rows.transpose(rows);
      int first = blocks.start(block);
      if (hasStreamPerMember) {
        transition.advanceEach(
            states, first, member -> draws.stream(Draws.Purpose.MODEL_NOISE, member));
      } else {
        transition.advance(states, first, draws.stream(Draws.Purpose.MODEL_NOISE, block));
      }
      return convert(states, order);
    };
  }

  /** A draw of the observation errors for each member of a block. */
  double[][] perturbations(Covariance noise, int block, Draws draws, Order order) {
    if (hasStreamPerMember) {
      Normal law = new Normal(new double[noise.size()], noise);
      return convert(
          eachMember(block, member -> law.draw(draws.stream(Draws.Purpose.PERTURBATION, member))),
          order);
    }
    double[][] errors = Rows.zeros(noise.size(), blocks.size(block));
    noise.perturb(errors, draws.stream(Draws.Purpose.PERTURBATION, block));
    return convert(errors, order);
  }

  /** A row for each member of a block, made from its number. */
  double[][] eachMember(int block, IntFunction<double[]> row) {
    IntStream members = IntStream.range(blocks.start(block), blocks.start(block + 1));
    return members.mapToObj(row).toArray(double[][]::new);
  }

  private boolean isNative(Order order) {
    return hasStreamPerMember == (order == Order.BY_MEMBER);
  }

  private double[][] convert(double[][] nativeRows, Order order) {
    return isNative(order) ? nativeRows : Rows.transpose(nativeRows);
  }
}
