package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.LaneLoops;
import org.spindrift.math.kernel.Rows;

/** The transforms of a grid's cells, interpolated between those of nodes (Yang et al. 2009). */
final class InterpolatedTransforms {
  /** Bounds the memory. A node that has been dropped is computed again, with the same bits. */
  private static final int MAX_KEPT_WEIGHTS = 1 << 23;

  private final StrideNodes grid;
  private final IntFunction<@Nullable DomainTransform> exact;
  private final Map<Integer, Optional<DomainTransform>> kept = new LinkedHashMap<>(64, 1, true);
  private final int capacity;
  private final int[] nodes = new int[StrideNodes.CORNERS];
  private final double[] shares = new double[StrideNodes.CORNERS];
  private final double[][] weights;

  InterpolatedTransforms(
      StrideNodes grid, ObservationRows observed, IntFunction<@Nullable DomainTransform> exact) {
    this.grid = grid;
    this.exact = exact;
    weights = observed.newWeights();
    capacity = Math.max(2 * nodes.length, MAX_KEPT_WEIGHTS / weights.length / weights[0].length);
  }

  /** Valid until the next call; null if no observation reaches any of the cell's nodes. */
  @Nullable DomainTransform at(int cell) {
    for (double[] row : weights) {
      Arrays.fill(row, 0);
    }
    double signal = 0;
    boolean isReached = false;
    for (int k = grid.around(cell, nodes, shares) - 1; k >= 0; k--) {
      DomainTransform node = node(nodes[k]);
      if (node != null) {
        isReached = true;
        signal += shares[k] * node.signal();
        for (int i = 0; i < weights.length; i++) {
          LaneLoops.addRow(weights[i], shares[k], node.weights()[i]);
        }
      }
    }
    return isReached ? new DomainTransform(weights, signal) : null;
  }

  private @Nullable DomainTransform node(int cell) {
    Optional<DomainTransform> known = kept.get(cell);
    if (known == null) {
      if (kept.size() == capacity) {
        kept.remove(kept.keySet().iterator().next());
      }
      known =
          Optional.ofNullable(exact.apply(cell))
              .map(own -> new DomainTransform(Rows.copy(own.weights()), own.signal()));
      kept.put(cell, known);
    }
    return known.orElse(null);
  }
}
