package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Exchange;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Cycle;
import org.spindrift.method.Lag;
import org.spindrift.method.Problem;
import org.spindrift.model.Transition;

/**
 * Equally weighted particles, cut into strips of neighbouring components. A strip is laid out as
 * {@code [component][particle]}, and its past states follow its own rows.
 *
 * @param width the components of a strip; the last may have fewer
 */
public record ComponentStrips(int members, int dimension, int width, Lag lag)
    implements Serializable {
  /**
   * Strips of whole runs of {@code run} components. Like all blocks, they decide users' results.
   */
  static ComponentStrips of(int members, int dimension, int run, Lag lag) {
    int runs = Math.max(1, Math.max(32, dimension / 64) / run);
    return new ComponentStrips(members, dimension, Math.min(dimension, runs * run), lag);
  }

  int count() {
    return (dimension - 1) / width + 1;
  }

  int start(int strip) {
    return (int) Math.min(dimension, (long) strip * width);
  }

  int size(int strip) {
    return start(strip + 1) - start(strip);
  }

  private Split blocks() {
    return Split.ofMembers(members, dimension);
  }

  /** The memory of the particles, and of the copies that a cycle makes of them. */
  double bytes(Problem problem) {
    return 8.0 * members * dimension * (5 + 2.0 * lag.held(problem.cycles()));
  }

  Blocks<double[][]> draw(Law prior, Workspace workspace, Draws draws) {
    Split blocks = blocks();
    return workspace
        .create(
            blocks.count(), i -> prior.draw(blocks.size(i), draws.stream(Draws.Purpose.PRIOR, i)))
        .exchange(new ToStrips(this));
  }

  /**
   * Shuffles strips into whole particles, moves those, and shuffles them back.
   *
   * @param addsLastNoise whether the last noise is added too
   */
  Blocks<double[][]> move(
      Blocks<double[][]> strips, Transition transition, Cycle cycle, boolean addsLastNoise) {
    Draws draws = cycle.draws();
    int number = cycle.number();
    Split blocks = blocks();
    Blocks<double[][]> moved =
        strips
            .exchange(new ToMembers(this))
            .map(
                (i, block) -> {
                  double[][] states = Rows.copy(block);
                  RandomStream random = draws.stream(Draws.Purpose.MODEL_NOISE, i);
                  transition.advanceWithoutFinalNoise(states, blocks.start(i), random);
                  if (addsLastNoise) {
                    transition.addFinalNoise(states, random);
                  }
                  return states;
                })
            .exchange(new ToStrips(this));
    return lag.held(number) == 0
        ? moved
        : moved.zip(strips, (i, now, old) -> Rows.stack(now, lag.past(old, size(i), number)));
  }

  /** Makes a row for each run of components from whole particles, and gives each strip its rows. */
  Blocks<double[][]> byRun(Blocks<double[][]> strips, int run, Summary summary) {
    ComponentStrips runs =
        new ComponentStrips(members, (dimension - 1) / run + 1, (width - 1) / run + 1, Lag.NONE);
    return strips
        .exchange(new ToMembers(this))
        .map((i, states) -> summary.of(states))
        .exchange(new ToStrips(runs));
  }

  /** Rows about some whole particles. */
  @FunctionalInterface
  interface Summary extends Serializable {
    double[][] of(double[][] states);
  }

  /** A strip's own rows for index −1, and otherwise a past state, counted from the oldest. */
  double[][] state(int strip, double[][] rows, int index) {
    return Arrays.copyOfRange(rows, (index + 1) * size(strip), (index + 2) * size(strip));
  }

  Moments moments(double[][] rows) {
    return Moments.of(rows, Vectors.ones(members), members);
  }

  private record ToMembers(ComponentStrips strips)
      implements Exchange<double[][], double[][], double[][]> {
    @Override
    public int count() {
      return strips.blocks().count();
    }

    @Override
    public int[] destinations(int from) {
      return IntStream.range(0, count()).toArray();
    }

    @Override
    public IntFunction<double[][]> open(int from, double[][] rows) {
      Split blocks = strips.blocks();
      return to ->
          Rows.each(
              strips.state(from, rows, -1),
              row -> Arrays.copyOfRange(row, blocks.start(to), blocks.start(to + 1)));
    }

    @Override
    public double[][] receive(int to, List<double[][]> parcels) {
      return parcels.stream().flatMap(Arrays::stream).toArray(double[][]::new);
    }
  }

  private record ToStrips(ComponentStrips strips)
      implements Exchange<double[][], double[][], double[][]> {
    @Override
    public int count() {
      return strips.count();
    }

    @Override
    public int[] destinations(int from) {
      return IntStream.range(0, count()).toArray();
    }

    @Override
    public IntFunction<double[][]> open(int from, double[][] block) {
      return to -> Arrays.copyOfRange(block, strips.start(to), strips.start(to + 1));
    }

    @Override
    public double[][] receive(int to, List<double[][]> parcels) {
      return Rows.sideBySide(parcels);
    }
  }
}
