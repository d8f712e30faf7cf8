package org.spindrift.geometry;

import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A balanced k-d tree without pointers. A node is a run of the arrays; its middle entry divides the
 * rest along the axis on which they spread most.
 */
final class KdTree implements NeighbourSearch {
  private static final long serialVersionUID = 1L;
  private static final int LEAF = 8;

  private final Embedding geometry;
  private final int axes;

  /** The coordinates of one entry after another. */
  private final double[] points;

  private final int[] observations;
  private final byte[] splitAxis;

  KdTree(Embedding geometry, double[] points) {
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
    Objects.checkIndex(component, geometry.size());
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
    int axis = widestAxis(from, to);
    select(from, to, middle, axis, pivots);
    splitAxis[middle] = (byte) axis;
    build(from, middle, pivots);
    build(middle + 1, to, pivots);
  }

  private int widestAxis(int from, int to) {
    int widest = 0;
    double width = 0;
    for (int axis = 0; axis < axes; axis++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (int i = from; i < to; i++) {
        double value = coordinate(i, axis);
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
      if (high - low > width) {
        widest = axis;
        width = high - low;
      }
    }
    return widest;
  }

  /** Quickselect with a three-way partition, which stays linear when many points coincide. */
  private void select(int from, int to, int rank, int axis, SplittableRandom pivots) {
    int start = from;
    int end = to;
    while (end - start > 1) {
      double pivot = coordinate(pivots.nextInt(start, end), axis);
      int below = start;
      int above = end;
      int next = start;
      while (next < above) {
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
        end = below;
      } else if (rank >= above) {
        start = above;
      } else {
        return;
      }
    }
  }

  private double coordinate(int entry, int axis) {
    return points[entry * axes + axis];
  }

  private void swap(int a, int b) {
    for (int axis = 0; axis < axes; axis++) {
      double value = points[a * axes + axis];
      points[a * axes + axis] = points[b * axes + axis];
      points[b * axes + axis] = value;
    }
    int observation = observations[a];
    observations[a] = observations[b];
    observations[b] = observation;
  }
}
