package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.kernel.Vectors;

/** The transforms of a grid's cells, interpolated between those of nodes (Yang et al. 2009). */
final class InterpolatedTransforms {
  /** Bounds the memory. A node that has been dropped is computed again, with the same bits. */
  private static final int MAX_KEPT_WEIGHTS = 1 << 23;

  private final StrideNodes grid;
  private final IntFunction<@Nullable DomainTransform> exact;
  private final Map<Integer, double[]> kept = new LinkedHashMap<>(64, 1, true);
  private final int capacity;
  private final int[] nodes = new int[StrideNodes.CORNERS];
  private final double[] shares = new double[StrideNodes.CORNERS];
  private final double[][] weights;
  private final double[] sum;

  InterpolatedTransforms(
      StrideNodes grid, ObservationRows observed, IntFunction<@Nullable DomainTransform> exact) {
    this.grid = grid;
    this.exact = exact;
    weights = observed.newWeights();
    sum = new double[weights.length * weights[0].length + 1];
    capacity = Math.max(2 * nodes.length, MAX_KEPT_WEIGHTS / sum.length);
  }

  /** Valid until the next call; null if no observation reaches any of the cell's nodes. */
  @Nullable DomainTransform at(int cell) {
    Arrays.fill(sum, 0);
    boolean isReached = false;
    for (int k = grid.around(cell, nodes, shares) - 1; k >= 0; k--) {
      double[] node = node(nodes[k]);
      if (node.length > 0) {
        isReached = true;
        Vectors.addScaled(sum, shares[k], node);
      }
    }
    for (int i = 0; i < weights.length; i++) {
      System.arraycopy(sum, i * weights[i].length, weights[i], 0, weights[i].length);
    }
    return isReached ? new DomainTransform(weights, sum[sum.length - 1]) : null;
  }

  /** A node's weights and then its signal, in one array for a long loop; empty if not reached. */
  private double[] node(int cell) {
    double[] node = kept.get(cell);
    if (node == null) {
      if (kept.size() == capacity) {
        kept.remove(kept.keySet().iterator().next());
      }
      DomainTransform own = exact.apply(cell);
      node = own == null ? new double[0] : flatten(own);
      kept.put(cell, node);
    }
    return node;
  }

  private double[] flatten(DomainTransform transform) {
    double[] flat = new double[sum.length];
    for (int i = 0; i < weights.length; i++) {
      System.arraycopy(transform.weights()[i], 0, flat, i * weights[i].length, weights[i].length);
    }
    flat[flat.length - 1] = transform.signal();
    return flat;
  }
}
