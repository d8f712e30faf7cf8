package org.spindrift.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.spindrift.math.linalg.LinearMap;

/**
 * Where observations lie in a geometry, at components or between them. It is immutable.
 *
 * <p>An observation without a unique centre, such as the mean of a whole ring or sphere, lies
 * everywhere: at distance 0 from every component. No other choice keeps its symmetry.
 */
public final class Places implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Embedding geometry;
  private final int[] nearest;

  /** The coordinates of one place after another, which are NaN for one that lies everywhere. */
  private final double[] points;

  private Places(Embedding geometry, int[] nearest, double[] points) {
    this.geometry = geometry;
    this.nearest = nearest;
    this.points = points;
  }

  static Places at(Embedding geometry, int[] components) {
    int axes = geometry.axes();
    double[] points = new double[components.length * axes];
    for (int k = 0; k < components.length; k++) {
      Objects.checkIndex(components[k], geometry.size());
      for (int axis = 0; axis < axes; axis++) {
        points[k * axes + axis] = geometry.coordinate(components[k], axis);
      }
    }
    return new Places(geometry, components, points);
  }

  static Places centres(Embedding geometry, LinearMap weights) {
    int[] heaviest = new int[weights.rows()];
    Arrays.setAll(heaviest, weights::heaviestColumn);
    Places places = at(geometry, heaviest);
    for (int row = 0; row < heaviest.length; row++) {
      if (weights.start(row + 1) - weights.start(row) > 1) {
        places.moveToCentre(row, weights);
      }
    }
    return places;
  }

  private void moveToCentre(int row, LinearMap map) {
    int start = map.start(row);
    int[] components = IntStream.range(start, map.start(row + 1)).map(map::column).toArray();
    double[] weights = new double[components.length];
    Arrays.setAll(weights, k -> Math.abs(map.value(start + k)));
    double total = Arrays.stream(weights).sum();
    if (!(total > 0 && Double.isFinite(total))
        || Arrays.stream(components).allMatch(each -> geometry.distance(each, nearest[row]) == 0)) {
      return;
    }
    Arrays.setAll(weights, k -> weights[k] / total);
    double[] centre = geometry.centre(components, weights);
    System.arraycopy(centre, 0, points, row * centre.length, centre.length);
    double least = geometry.distance(geometry.position(nearest[row]), centre, 0);
    for (int component : components) {
      double distance = geometry.distance(geometry.position(component), centre, 0);
      if (distance < least) {
        least = distance;
        nearest[row] = component;
      }
    }
  }

  public int size() {
    return nearest.length;
  }

  /** Of the components that observation k reads, the one nearest to its place. */
  public int nearestComponent(int k) {
    return nearest[k];
  }

  /** The distance from a component to place k. */
  public double distance(int component, int k) {
    return liesEverywhere(k)
        ? 0
        : geometry.distance(geometry.position(component), points, k * geometry.axes());
  }

  public Places select(int[] rows) {
    int axes = geometry.axes();
    int[] components = new int[rows.length];
    double[] chosen = new double[rows.length * axes];
    for (int k = 0; k < rows.length; k++) {
      components[k] = nearest[rows[k]];
      for (int axis = 0; axis < axes; axis++) {
        chosen[k * axes + axis] = points[rows[k] * axes + axis];
      }
    }
    return new Places(geometry, components, chosen);
  }

  /** Builds a search for the places near a component. */
  public NeighbourSearch index() {
    int[] global = IntStream.range(0, size()).filter(this::liesEverywhere).toArray();
    if (global.length == 0) {
      return geometry.search(points);
    }
    int[] local = IntStream.range(0, size()).filter(k -> !liesEverywhere(k)).toArray();
    NeighbourSearch search = select(local).index();
    return (component, radius, visitor) -> {
      search.forEachWithin(component, radius, (k, distance) -> visitor.visit(local[k], distance));
      if (radius >= 0) {
        Arrays.stream(global).forEach(k -> visitor.visit(k, 0));
      }
    };
  }

  /** Bounds all the places, for {@link Geometry#mayReach}. */
  public Region region() {
    return region(0, size());
  }

  /** Whether place k may lie within the radius of a region. False is always right. */
  public boolean mayReach(Region region, int k, double radius) {
    return geometry.mayReach(region, region(k, k + 1), radius);
  }

  private Region region(int from, int to) {
    return Region.around(
        from, to, geometry.axes(), (k, axis) -> points[k * geometry.axes() + axis]);
  }

  private boolean liesEverywhere(int k) {
    return Double.isNaN(points[k * geometry.axes()]);
  }
}
