package org.spindrift.method.baseline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.NeighbourSearch;
import org.spindrift.method.Cost;
import org.spindrift.method.Filter;
import org.spindrift.method.MethodContext;
import org.spindrift.method.Problem;
import org.spindrift.model.Labels;
import org.spindrift.settings.Kind;

/**
 * The baseline that interpolates linearly between the nearest observed component and the nearest
 * one on the other side. Where there is no other side, the nearest value is held.
 */
public final class Interpolation extends Persistence {
  public static final Kind<MethodContext, Filter<?>> KIND =
      new Kind<>(
          "interpolation",
          "a baseline: linear in model.geometry, between the components that a cycle observes",
          List.of(),
          (method, context) ->
              new Interpolation(context.geometry(), context.problem().model().labels()));

  /** On a surface, a component at an edge would otherwise look at every observation. */
  private static final int MOST_NEIGHBOURS = 256;

  private static final double LEAST_RADIUS = 1e-9;

  private final Geometry geometry;
  private final Labels labels;

  private record Neighbour(int site, double distance) {}

  public Interpolation(Geometry geometry, Labels labels) {
    this.geometry = geometry;
    this.labels = labels;
  }

  @Override
  public Cost cost(Problem problem) {
    Cost plain = super.cost(problem);
    return new Cost(200 * plain.operations(), 0, plain.fixedBytes(), 1);
  }

  /** Writes the components that are not observed, in every layer that has an observed one. */
  @Override
  void fillGaps(double[] state, IntPredicate isObserved, double[] periods) {
    for (int[] layer : layers()) {
      int[] sites = Arrays.stream(layer).filter(isObserved).toArray();
      if (sites.length > 0 && sites.length < layer.length) {
        NeighbourSearch index = geometry.index(sites);
        double radius = LEAST_RADIUS;
        for (int component : layer) {
          if (!isObserved.test(component)) {
            radius = Math.max(LEAST_RADIUS, fill(state, periods, component, sites, index, radius));
          }
        }
      }
    }
  }

  /** Returns the distance to the nearest site, which is where the next search begins. */
  private double fill(
      double[] state,
      double[] periods,
      int component,
      int[] sites,
      NeighbourSearch index,
      double start) {
    for (double radius = start; ; radius *= 2) {
      List<Neighbour> found = new ArrayList<>();
      index.forEachWithin(
          component, radius, (k, distance) -> found.add(new Neighbour(sites[k], distance)));
      if (found.isEmpty()) {
        continue;
      }
      found.sort(Comparator.comparingDouble(Neighbour::distance));
      Neighbour near = found.get(0);
      Neighbour far = found.stream().filter(one -> areOpposite(near, one)).findFirst().orElse(null);
      if (far != null) {
        double share = near.distance / (near.distance + far.distance);
        double step = state[far.site] - state[near.site];
        double period = periods[near.site];
        state[component] =
            state[near.site] + share * (period > 0 ? Math.IEEEremainder(step, period) : step);
        return near.distance;
      }
      if (found.size() == sites.length
          || (!geometry.isOneDimensional() && found.size() >= MOST_NEIGHBOURS)) {
        state[component] = state[near.site];
        return near.distance;
      }
    }
  }

  /** On a surface, the angle between them must be above 120 degrees. */
  private boolean areOpposite(Neighbour near, Neighbour other) {
    double a = near.distance;
    double b = other.distance;
    double apart = geometry.distance(near.site, other.site);
    return geometry.isOneDimensional()
        ? apart > b - a + 1e-9 * b
        : apart * apart > a * a + b * b + a * b;
  }

  /** A variable is one layer, unless its components share places, as a grid's levels do. */
  private List<int[]> layers() {
    List<IntStream.Builder> layers = new ArrayList<>();
    int i = 0;
    for (Labels.Variable variable : labels.variables()) {
      int top = layers.size();
      for (int k = 0, layer = top; k < variable.size(); k++, i++) {
        layer = k > 0 && geometry.distance(i - 1, i) == 0 ? layer + 1 : top;
        if (layer == layers.size()) {
          layers.add(IntStream.builder());
        }
        layers.get(layer).add(i);
      }
    }
    return layers.stream().map(layer -> layer.build().toArray()).toList();
  }
}
