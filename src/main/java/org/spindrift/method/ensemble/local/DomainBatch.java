package org.spindrift.method.ensemble.local;

import java.util.Arrays;
import org.spindrift.geometry.GaspariCohn;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.NeighbourSearch;

/**
 * Steps through a range of components in batches. Each lane of a batch is one local domain: a
 * component, the observations that reach it, and their Gaspari-Cohn weights. Components that none
 * reaches are skipped.
 */
final class DomainBatch {
  /** Long enough for vector loops to pay, and short enough to stay in the level-2 cache. */
  static final int MAX_LANES = 128;

  /** These two bound the memory of a batch when observations or members are very many. */
  private static final int MAX_NEIGHBOURS = 1 << 19;

  private static final int MAX_MATRIX_ENTRIES = 1 << 22;

  private final Geometry geometry;
  private final NeighbourSearch index;
  private final double halfWidth;
  private final int from;
  private final int to;
  private final int members;
  private final int[] points;
  private final int[] starts;
  private int[] observations = new int[2048];
  private double[] weights = new double[2048];

  /** The weights at whole distances, which are the usual ones on a ring or a line. */
  private final double[] tapers;

  private int next;
  private int lanes;
  private int neighbours;
  private int largestCount;

  DomainBatch(LetkfWeights range) {
    geometry = range.localization().geometry();
    index = range.observations().places().index();
    halfWidth = range.localization().halfWidth();
    from = range.from();
    to = from + range.anomalies()[0].length;
    members = range.anomalies().length;
    next = from;
    tapers = new double[(int) Math.min(MAX_LANES, 2 * halfWidth + 1)];
    Arrays.setAll(tapers, distance -> GaspariCohn.weight(distance, halfWidth));
    // Equal batches leave no short one at the end.
    int batches = (to - from - 1) / MAX_LANES + 1;
    points = new int[(to - from - 1) / batches + 1];
    starts = new int[points.length + 1];
  }

  /** Moves to the next batch and tells whether there is one. */
  boolean advance() {
    lanes = 0;
    neighbours = 0;
    largestCount = 0;
    NeighbourSearch.Visitor collector = this::add;
    for (; next < to && lanes < points.length && neighbours < MAX_NEIGHBOURS; next++) {
      if (lanes > 0 && geometry.distance(next, from + points[lanes - 1]) == 0) {
        // The levels and fields of a cell share one search.
        for (int k = starts[lanes - 1]; k < starts[lanes]; k++) {
          append(observations[k], weights[k]);
        }
      } else {
        index.forEachWithin(next, 2 * halfWidth, collector);
      }
      int count = neighbours - starts[lanes];
      if (count > 0) {
        long order = Math.min(members, Math.max(largestCount, count));
        if (lanes > 0 && (lanes + 1) * order * order > MAX_MATRIX_ENTRIES) {
          break;
        }
        largestCount = Math.max(largestCount, count);
        points[lanes++] = next - from;
        starts[lanes] = neighbours;
      }
    }
    return lanes > 0;
  }

  private void add(int observation, double distance) {
    int whole = (int) distance;
    boolean isTabled = whole == distance && whole < tapers.length;
    double weight = isTabled ? tapers[whole] : GaspariCohn.weight(distance, halfWidth);
    if (weight > 0) {
      append(observation, weight);
    }
  }

  private void append(int observation, double weight) {
    if (neighbours == weights.length) {
      observations = Arrays.copyOf(observations, 2 * neighbours);
      weights = Arrays.copyOf(weights, 2 * neighbours);
    }
    observations[neighbours] = observation;
    weights[neighbours++] = weight;
  }

  int lanes() {
    return lanes;
  }

  int point(int lane) {
    return points[lane];
  }

  /** The number of observations in reach of a lane, at least one. */
  int count(int lane) {
    return starts[lane + 1] - starts[lane];
  }

  int largestCount() {
    return largestCount;
  }

  int observation(int lane, int neighbour) {
    return observations[starts[lane] + neighbour];
  }

  double weight(int lane, int neighbour) {
    return weights[starts[lane] + neighbour];
  }

  /** Whether a lane sees just what the one before it sees, as at a shared position. */
  boolean repeatsPrevious(int lane) {
    if (lane == 0) {
      return false;
    }
    int before = starts[lane - 1];
    int start = starts[lane];
    int end = starts[lane + 1];
    return Arrays.equals(observations, before, start, observations, start, end)
        && Arrays.equals(weights, before, start, weights, start, end);
  }
}
