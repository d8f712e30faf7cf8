package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.spindrift.blocks.AllToAll;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ComponentEstimate;
import org.spindrift.method.Cycle;
import org.spindrift.method.Lag;
import org.spindrift.method.LostMembers;
import org.spindrift.method.NonFiniteMembers;
import org.spindrift.method.Problem;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;
import org.spindrift.observation.PredictedMoments;

/**
 * Equally weighted particles, cut into strips of neighbouring components. A strip is laid out as
 * {@code [component][particle]}, and its past states follow its own rows.
 *
 * @param width the components of a strip; the last may have fewer
 */
public record ComponentStrips(int members, int dimension, int width, Lag lag)
    implements Serializable {
  /** Strips of whole blocks of components. Changing this rule changes users' results. */
  static ComponentStrips of(int members, int dimension, int blockSize, Lag lag) {
    int width = Math.max(1, Math.max(32, dimension / 64) / blockSize) * blockSize;
    return new ComponentStrips(members, dimension, Math.min(dimension, width), lag);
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

  /** The memory of the particles, and of the copies that a cycle makes of them. */
  double bytes(Problem problem) {
    return 8.0 * members * dimension * (5 + 2.0 * lag.held(problem.cycles()));
  }

  /** A strip's own rows for index −1, and otherwise a past state, counted from the oldest. */
  double[][] state(int strip, double[][] rows, int index) {
    return Arrays.copyOfRange(rows, (index + 1) * size(strip), (index + 2) * size(strip));
  }

  Moments moments(double[][] rows) {
    return Moments.of(rows, Vectors.ones(members), members);
  }

  ComponentEstimate.Part part(int strip, double[][] states) {
    return new ComponentEstimate.Part(
        start(strip), moments(states), states, Vectors.ones(members), members);
  }

  /** The observations of each of a strip's blocks. */
  List<Observations> observations(int strip, Observations all, int blockSize) {
    return BlockObservations.of(all, start(strip), start(strip + 1), blockSize);
  }

  Blocks<double[][]> draw(Law prior, Workspace workspace, Draws draws) {
    Split split = Split.ofMembers(members, dimension);
    return toStrips(
        workspace.create(
            split.count(), i -> prior.draw(split.size(i), draws.stream(Draws.Purpose.PRIOR, i))));
  }

  /** Shuffles strips into whole particles, moves those, and shuffles them back. */
  Blocks<double[][]> move(
      Blocks<double[][]> strips, Transition transition, Cycle cycle, boolean addsLastNoise) {
    Draws draws = cycle.draws();
    int number = cycle.number();
    Split split = Split.ofMembers(members, dimension);
    Blocks.Mapper<double[][], double[][]> advance =
        (i, block) -> {
          double[][] states = Rows.copy(block);
          RandomStream random = draws.stream(Draws.Purpose.MODEL_NOISE, i);
          transition.advanceWithoutFinalNoise(states, split.start(i), random);
          if (addsLastNoise) {
            transition.addFinalNoise(states, random);
          }
          markUndefined(states);
          return states;
        };
    Blocks<double[][]> moved = toStrips(toMembers(strips).map(advance));
    return lag.held(number) == 0
        ? moved
        : moved.zip(strips, (i, now, old) -> Rows.stack(now, lag.past(old, size(i), number)));
  }

  /**
   * Lets every strip see which particles lack a value: they become NaN in the components that do,
   * and infinite in the others.
   */
  private static void markUndefined(double[][] states) {
    for (int j : NonFiniteMembers.in(states).members().stream().toArray()) {
      for (double[] row : states) {
        row[j] = PredictedMoments.isValue(row[j]) ? Double.POSITIVE_INFINITY : Double.NaN;
      }
    }
  }

  /**
   * A strip in which the particles that lacked a value have been resampled from the others.
   *
   * @param logShare the log of the share that had a value. It counts in the first strip alone, as
   *     does the number that were lost.
   */
  record Survivors(double[][] rows, LostMembers lost, double logShare) {}

  /** Of a strip that {@link #move} made. */
  Survivors survivors(int strip, double[][] rows) {
    NonFiniteMembers marked = NonFiniteMembers.in(new double[][] {rows[0]});
    if (marked.isEmpty()) {
      return new Survivors(rows, LostMembers.NONE, 0);
    }
    BitSet components = new BitSet();
    for (int i = 0; i < size(strip); i++) {
      components.set(start(strip) + i, Arrays.stream(rows[i]).anyMatch(Double::isNaN));
    }
    int count = strip == 0 ? marked.count() : 0;
    return new Survivors(
        marked.count() == members
            ? Rows.zeros(rows.length, members)
            : AncestorIndices.gather(rows, marked.donors(members)),
        new LostMembers(count, components, 0, new BitSet(0)),
        Math.log1p(-(double) count / members));
  }

  /** The same strips, with one row for each block of components. */
  ComponentStrips byBlock(int size) {
    return new ComponentStrips(members, (dimension - 1) / size + 1, (width - 1) / size + 1, lag);
  }

  /** Blocks of whole particles. Past states stay behind. */
  Blocks<double[][]> toMembers(Blocks<double[][]> strips) {
    Split split = Split.ofMembers(members, dimension);
    Blocks.Mapper<double[][], double[][]> columns =
        (to, rows) ->
            Rows.each(rows, row -> Arrays.copyOfRange(row, split.start(to), split.start(to + 1)));
    return strips
        .map((i, rows) -> state(i, rows, -1))
        .exchange(
            new AllToAll<>(
                split.count(),
                columns,
                (to, parts) -> parts.stream().flatMap(Arrays::stream).toArray(double[][]::new)));
  }

  Blocks<double[][]> toStrips(Blocks<double[][]> particles) {
    return particles.exchange(
        new AllToAll<>(
            count(),
            (to, rows) -> Arrays.copyOfRange(rows, start(to), start(to + 1)),
            (to, parts) -> Rows.sideBySide(parts)));
  }
}
