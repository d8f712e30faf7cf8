package org.spindrift.geometry;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.spindrift.math.kernel.Vectors;

/**
 * A balanced k-d tree (Bentley 1975) without pointers. A node is a run of the arrays; its middle
 * entry divides the rest along the axis on which they spread most.
 */
final class KdTree implements NeighbourSearch {
  private static final int LEAF = 8;

  private final Geometry geometry;
  private final int axes;

  /** The coordinates of one entry after another. */
  private final double[] points;

  private final int[] observations;
  private final byte[] splitAxis;

  KdTree(Geometry geometry, double[] points) {
    this.geometry = geometry;
    this.points = points.clone();
    axes = geometry.axes();
    observations = IntStream.range(0, points.length / axes).toArray();
    splitAxis = new byte[observations.length];
    // Random pivots keep regular layouts from being the worst case; the seed fixes the order.
    build(0, observations.length, new SplittableRandom(0));
  }

  @Override
  public void forEachWithin(int component, double radius, Visitor visitor) {

    search(0, observations.length, new Query(geometry.position(component), radius, visitor));
  }

  private record Query(double[] centre, double radius, Visitor visitor) {}

  private void search(int from, int to, Query query) {
    if (to - from <= LEAF) {
      for (int i = from; i < to; i++) {
        visitIfNear(i, query);
      }
      return;
    }
    int middle = (from + to) >>> 1;
    double offset = query.centre()[splitAxis[middle]] - coordinate(middle, splitAxis[middle]);
    if (offset <= query.radius()) {
      search(from, middle, query);
    }
    if (Math.abs(offset) <= query.radius()) {
      visitIfNear(middle, query);
    }
    if (-offset <= query.radius()) {
      search(middle + 1, to, query);
    }
  }

  private void visitIfNear(int entry, Query query) {
    double distance = geometry.distance(query.centre(), points, entry * axes);
    if (distance <= query.radius()) {
      query.visitor().visit(observations[entry], distance);
    }
  }

  private void build(int from, int to, SplittableRandom pivots) {
    if (to - from <= LEAF) {
      return;
    }
    int middle = (from + to) >>> 1;
    Region.Box box = Region.Box.around(points, axes, from, to);
    double[] widths = Vectors.plus(box.high(), -1, box.low());
    int axis = ArrayUtils.indexOf(widths, NumberUtils.max(widths));
    select(from, to, middle, axis, pivots);
    splitAxis[middle] = (byte) axis;
    build(from, middle, pivots);
    build(middle + 1, to, pivots);
  }

  /** Quickselect with a three-way partition, which stays linear when many points coincide. */
  private void select(int from, int to, int rank, int axis, SplittableRandom pivots) {
    if (to - from < 2) {
      return;
    }
    double pivot = coordinate(pivots.nextInt(from, to), axis);
    int below = from;
    int above = to;
    for (int next = from; next < above; ) {
      double value = coordinate(next, axis);
      if (value < pivot) {
        swap(below++, next++);
      } else if (value > pivot) {
        swap(next, --above);
      } else {
        next++;
      }
    }
    if (rank < below) {
      select(from, below, rank, axis, pivots);
    } else if (rank >= above) {
      select(above, to, rank, axis, pivots);
    }
  }

  private double coordinate(int entry, int axis) {
    return points[entry * axes + axis];
  }

  private void swap(int a, int b) {
    ArrayUtils.swap(points, a * axes, b * axes, axes);
    ArrayUtils.swap(observations, a, b);
  }
}
