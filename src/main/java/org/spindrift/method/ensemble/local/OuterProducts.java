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
  private final int length;
  private final int maxSlots;

  /** The slot that holds each observation's row, or -1. */
  private final int[] slotOf;

  private final double[][] rows = new double[LaneLoops.COMBINED][];
  private final double[] weights = new double[LaneLoops.COMBINED];
  private Slot[] slots = {};

  /** One for each lane of a group. */
  private double[][] sums = {};

  private double[] zeros = {};
  private int oldest;
  private long pass;

  private static final class Slot {
    final double[] row;
    int observation = -1;
    long lastPass;

    Slot(double[] row) {
      this.row = row;
    }
  }

  OuterProducts(TileArrays tile) {
    this.tile = tile;
    length = tile.members() * (tile.members() + 3) / 2;
    maxSlots = Math.max(LaneLoops.COMBINED, MAX_CACHED_VALUES / length);
    slotOf = new int[tile.innovations.length];
  }

  /** The number of values in a sum, whose array may be longer. */
  int length() {
    return length;
  }

  /** For up to {@code count} observations in a lane. Rows allocated together are aligned. */
  void ensureCapacity(int count) {
    int wanted =
        Math.min(Math.min(maxSlots, slotOf.length), count + count / 2 + LaneLoops.COMBINED);
    if (wanted > slots.length) {
      double[][] all = LaneLoops.alignedRows(wanted + 1 + BatchedSystem.GROUP, length);
      slots = new Slot[wanted];
      Arrays.setAll(slots, k -> new Slot(all[k]));
      zeros = all[wanted];
      sums = Arrays.copyOfRange(all, wanted + 1, all.length);
      Arrays.fill(slotOf, -1);
    }
  }

  /** The weighted sum of the rows in reach of a lane. Lanes must be asked for in order. */
  double[] sum(DomainBatch batch, int lane) {
    double[] sum = sums[lane % BatchedSystem.GROUP];
    if (batch.repeatsPrevious(lane)) {
      System.arraycopy(sums[(lane - 1) % BatchedSystem.GROUP], 0, sum, 0, length);
      return sum;
    }
    int count = batch.count(lane);
    Arrays.fill(sum, 0);
    for (int first = 0; first < count; first += LaneLoops.COMBINED) {
      pass++;
      for (int i = 0; i < LaneLoops.COMBINED; i++) {
        boolean isPresent = first + i < count;
        rows[i] = isPresent ? row(batch.observation(lane, first + i)) : zeros;
        weights[i] = isPresent ? batch.weight(lane, first + i) : 0;
      }
      LaneLoops.addCombination(sum, weights, rows);
    }
    return sum;
  }

  private double[] row(int observation) {
    if (slotOf[observation] < 0) {
      slotOf[observation] = evict();
      fill(slots[slotOf[observation]], observation);
    }
    Slot slot = slots[slotOf[observation]];
    slot.lastPass = pass;
    return slot.row;
  }

  private int evict() {
    // A row that this pass is about to read must stay.
    int index;
    do {
      index = oldest;
      oldest = oldest + 1 == slots.length ? 0 : oldest + 1;
    } while (slots[index].lastPass == pass);
    if (slots[index].observation >= 0) {
      slotOf[slots[index].observation] = -1;
    }
    return index;
  }

  private void fill(Slot slot, int observation) {
    slot.observation = observation;
    double[] predicted = tile.predicted[observation];
    double innovation = tile.innovations[observation];
    double[] row = slot.row;
    int start = 0;
    for (int member = 0; member < predicted.length; member++) {
      double value = predicted[member];
      for (int other = 0; other <= member; other++) {
        row[start + other] = value * predicted[other];
      }
      start += member + 1;
      row[length - predicted.length + member] = value * innovation;
    }
  }
}
