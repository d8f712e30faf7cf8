package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import org.spindrift.math.kernel.LaneLoops;

/**
 * Forms S'S and S'd as a weighted sum of one row per observation: the lower triangle of its outer
 * product, then its predictions times its innovation. Neighbouring points share most observations,
 * so recent rows are kept, first in, first out; and the sum is a long loop that vectorises.
 */
final class OuterProducts {
  private static final int MAX_CACHED_VALUES = 1 << 21;

  private final TileArrays tile;

  /** The number of values in the triangle, and in the whole row, whose array may be longer. */
  final int triangle;

  private final int length;

  /** The slot that holds each observation's row, or -1. */
  private final int[] slotOf;

  private final double[][] rows = new double[LaneLoops.COMBINED][];
  private final double[] weights = new double[LaneLoops.COMBINED];

  /** Each slot's observation or -1, and the pass that read it last. */
  private int[] held = {};

  private long[] lastPass = {};

  /** The slots' rows, then zeros, then a sum for each lane of a group. */
  private double[][] slots = {};

  private int oldest;
  private long pass;

  OuterProducts(TileArrays tile) {
    this.tile = tile;
    triangle = tile.members() * (tile.members() + 1) / 2;
    length = triangle + tile.members();
    slotOf = new int[tile.innovations.length];
  }

  /** For up to {@code count} observations in a lane. Rows allocated together are aligned. */
  void ensureCapacity(int count) {
    int most = Math.min(slotOf.length, Math.max(LaneLoops.COMBINED, MAX_CACHED_VALUES / length));
    int wanted = Math.min(most, count + count / 2 + LaneLoops.COMBINED);
    if (wanted > held.length) {
      slots = LaneLoops.alignedRows(wanted + 1 + BatchedSystem.GROUP, length);
      held = new int[wanted];
      lastPass = new long[wanted];
      Arrays.fill(held, -1);
      Arrays.fill(slotOf, -1);
    }
  }

  /** The weighted sum of the rows in reach of a lane. Lanes must be asked for in order. */
  double[] sum(DomainBatch batch, int lane) {
    int sums = held.length + 1;
    double[] sum = slots[sums + lane % BatchedSystem.GROUP];
    if (batch.repeatsPrevious(lane)) {
      System.arraycopy(slots[sums + (lane - 1) % BatchedSystem.GROUP], 0, sum, 0, length);
      return sum;
    }
    int count = batch.count(lane);
    Arrays.fill(sum, 0);
    for (int first = 0; first < count; first += LaneLoops.COMBINED) {
      pass++;
      for (int i = 0; i < LaneLoops.COMBINED; i++) {
        boolean isPresent = first + i < count;
        rows[i] = isPresent ? row(batch.observation(lane, first + i)) : slots[held.length];
        weights[i] = isPresent ? batch.weight(lane, first + i) : 0;
      }
      LaneLoops.addCombination(sum, weights, rows);
    }
    return sum;
  }

  private double[] row(int observation) {
    if (slotOf[observation] < 0) {
      // A row that this pass is about to read must stay.
      while (lastPass[oldest] == pass) {
        oldest = (oldest + 1) % held.length;
      }
      if (held[oldest] >= 0) {
        slotOf[held[oldest]] = -1;
      }
      held[oldest] = observation;
      slotOf[observation] = oldest;
      fill(slots[oldest], tile.predicted[observation], tile.innovations[observation]);
      oldest = (oldest + 1) % held.length;
    }
    lastPass[slotOf[observation]] = pass;
    return slots[slotOf[observation]];
  }

  private void fill(double[] row, double[] predicted, double innovation) {
    int start = 0;
    for (int member = 0; member < predicted.length; member++) {
      double value = predicted[member];
      for (int other = 0; other <= member; other++) {
        row[start + other] = value * predicted[other];
      }
      start += member + 1;
      row[triangle + member] = value * innovation;
    }
  }
}
