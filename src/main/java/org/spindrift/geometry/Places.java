package org.spindrift.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.math.linalg.LinearMap;

/**
 * Where observations lie in a geometry, at components or between them. It is immutable.
 *
 * <p>An observation without a unique centre, such as the mean of a whole ring or sphere, lies
 * everywhere: at distance 0 from every component. No other choice keeps its symmetry.
 *
 * @param nearest of the components that each observation reads, the one nearest to its place
 * @param points the coordinates of one place after another; NaN for one that lies everywhere
 */
public record Places(Geometry geometry, int[] nearest, double[] points) implements Serializable {
  /** A step of {@link Geometry#centres}, before the places are shared. */
  void moveToCentre(int row, LinearMap map) {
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
    double[] chosen = new double[rows.length * axes];
    Arrays.setAll(chosen, i -> points[rows[i / axes] * axes + i % axes]);
    return new Places(geometry, Arrays.stream(rows).map(k -> nearest[k]).toArray(), chosen);
  }

  /** Builds a search for the places near a component. */
  public NeighbourSearch index() {
    int[] global = IntStream.range(0, size()).filter(this::liesEverywhere).toArray();
    if (global.length == 0) {
      return geometry instanceof RegularLine line
          ? new LineSearch(line, points)
          : new KdTree(geometry, points);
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
    return new Region(
        from == to ? List.of() : List.of(Region.Box.around(points, geometry.axes(), from, to)));
  }

  private boolean liesEverywhere(int k) {
    return Double.isNaN(points[k * geometry.axes()]);
  }
}
