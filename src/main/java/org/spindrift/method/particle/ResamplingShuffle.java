package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.spindrift.blocks.Exchange;
import org.spindrift.blocks.Split;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.method.LogWeights;
import org.spindrift.model.Bounds;

/**
 * The resampling shuffle. A block keeps as many of its own offspring as it has room for. All the
 * surplus, in block order, fills all the vacancies, in block order. So blocks keep their sizes, as
 * few particles move as can, and an ancestor travels once to a block, with a count.
 */
final class ResamplingShuffle implements Exchange<Particles, ResamplingShuffle.Message, Particles> {
  private final Split split;
  private final Resampling.Offspring offspring;
  private final Covariance jitter;
  private final Bounds bounds;
  private final Draws draws;
  private final int[] surplusBefore;
  private final int[] vacanciesBefore;

  /**
   * The offspring numbered {@code from} up to {@code to} of some ancestors. Ancestor j has those
   * from {@code ends[j − 1]}, or from {@code begin} for the first, up to {@code ends[j]}.
   */
  record Message(double[][] ancestors, int begin, int[] ends, int from, int to)
      implements Serializable {

    int start(int ancestor) {
      return ancestor == 0 ? begin : ends[ancestor - 1];
    }

    /** Without the ancestors that have no offspring here. */
    Message packed() {
      int[] needed =
          IntStream.range(firstAbove(ends, from), firstAbove(ends, to - 1) + 1)
              .filter(j -> ends[j] > start(j))
              .toArray();
      double[][] rows = AncestorIndices.gather(ancestors, needed);
      return new Message(
          rows, start(needed[0]), Arrays.stream(needed).map(j -> ends[j]).toArray(), from, to);
    }

    /** Each offspring's ancestor: mark where each ancestor's end, then count the marks passed. */
    int[] picks() {
      int size = to - from;
      int[] picks = new int[size + 1];
      for (int j = 0; j < ends.length; j++) {
        picks[Math.max(0, Math.min(size, ends[j] - from))] = j + 1;
      }
      for (int k = 1; k < size; k++) {
        picks[k] = Math.max(picks[k], picks[k - 1]);
      }
      return Arrays.copyOf(picks, size);
    }
  }

  ResamplingShuffle(
      Split split, Resampling.Offspring offspring, Covariance jitter, Bounds bounds, Draws draws) {
    this.split = split;
    this.offspring = offspring;
    this.jitter = jitter;
    this.bounds = bounds;
    this.draws = draws;
    surplusBefore = new int[split.count() + 1];
    vacanciesBefore = new int[split.count() + 1];
    for (int block = 0; block < split.count(); block++) {
      int excess = offspring.counts()[block] - split.size(block);
      surplusBefore[block + 1] = surplusBefore[block] + Math.max(0, excess);
      vacanciesBefore[block + 1] = vacanciesBefore[block] + Math.max(0, -excess);
    }
  }

  @Override
  public int count() {
    return split.count();
  }

  @Override
  public boolean isMostlyLocal() {
    return true;
  }

  @Override
  public int[] destinations(int from) {
    if (surplusBefore[from + 1] == surplusBefore[from]) {
      return offspring.counts()[from] == 0 ? new int[0] : new int[] {from};
    }
    IntStream.Builder all = IntStream.builder().add(from);
    for (int next = surplusBefore[from]; next < surplusBefore[from + 1]; ) {
      int to = firstAbove(vacanciesBefore, next) - 1;
      all.add(to);
      next = vacanciesBefore[to + 1];
    }
    return all.build().toArray();
  }

  @Override
  public IntFunction<Message> open(int from, Particles block) {
    int[] ends = offspring.ends(from, block.weights());
    int staying = Math.min(split.size(from), offspring.counts()[from]);
    int shift = staying - surplusBefore[from];
    return to -> {
      if (to == from) {
        return new Message(block.rows(), 0, ends, 0, staying);
      }
      int first = Math.max(surplusBefore[from], vacanciesBefore[to]);
      int end = Math.min(surplusBefore[from + 1], vacanciesBefore[to + 1]);
      return new Message(block.rows(), 0, ends, first + shift, end + shift).packed();
    };
  }

  @Override
  public Particles receive(int to, List<Message> messages) {
    int size = split.size(to);
    double[][] states = Rows.zeros(messages.get(0).ancestors.length, size);
    boolean[] isCopy = new boolean[jitter.isZero() ? 0 : size];
    int filled = 0;
    for (Message message : messages) {
      int[] picks = message.picks();
      for (int i = 0; i < states.length; i++) {
        AncestorIndices.gather(message.ancestors[i], picks, states[i], filled);
      }
      for (int k = 0; k < picks.length && isCopy.length > 0; k++) {
        isCopy[filled + k] = message.ends[picks[k]] - message.start(picks[k]) > 1;
      }
      filled += picks.length;
    }
    if (isCopy.length > 0) {
      addJitter(states, isCopy, draws.stream(Draws.Purpose.JITTER, to));
      bounds.clip(states);
    }
    return Particles.of(states, jitter.size(), LogWeights.equal(size, split.total()));
  }

  /** An only child duplicates nothing, so it stays where it is. */
  private void addJitter(double[][] states, boolean[] isCopy, RandomStream random) {
    double[][] noise = Rows.zeros(jitter.size(), isCopy.length);
    jitter.perturb(noise, random);
    for (int i = 0; i < noise.length; i++) {
      for (int j = 0; j < isCopy.length; j++) {
        states[i][j] += isCopy[j] ? noise[i][j] : 0;
      }
    }
  }

  /** The first index of a rising array whose entry exceeds {@code value}. */
  private static int firstAbove(int[] rising, int value) {
    int low = 0;
    int high = rising.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (rising[middle] > value) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
