package org.spindrift.observation.placed;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.Interpolator;
import org.spindrift.geometry.Stencil;
import org.spindrift.math.linalg.LinearMap;

/** Joins the batches that a tile receives, gives the values their operators, and merges them. */
public final class TileBuilder {
  private final Geometry geometry;
  private final Stencil stencil = new Stencil();
  private final LinearMap.Builder operator = new LinearMap.Builder();
  private int[] entries = {};
  private double[] times = {};
  private double[] places = {};
  private double[] values = {};
  private double[] variances = {};
  private ValueStatus[] statuses = {};
  private int[] nearest = {};
  private int size;

  public TileBuilder(Geometry geometry) {
    this.geometry = geometry;
  }

  /** Adds one sensor's values, and after them its super-observations if it {@code merges}. */
  public void add(
      List<FileValues> batches,
      int entry,
      Interpolator interpolator,
      double scale,
      boolean merges) {
    int first = size;
    resize(size + batches.stream().mapToInt(FileValues::size).sum());
    LongIndex seen = new LongIndex();
    for (FileValues batch : batches) {
      copy(batch, seen);
    }
    int end = size;
    List<int[]> groups = merges ? groups(first, end) : List.of();
    groups.forEach(group -> Arrays.stream(group).forEach(k -> statuses[k] = ValueStatus.MERGED));
    for (int k = first; k < end; k++) {
      if (statuses[k] != ValueStatus.MERGED && nearest[k] >= 0) {
        locate(k, interpolator);
        for (int i = 0; i < stencil.size; i++) {
          operator.add(stencil.components[i], scale * stencil.weights[i]);
        }
      }
      operator.endRow();
    }
    resize(end + groups.size());
    groups.forEach(group -> addMean(group, interpolator, scale));
    Arrays.fill(entries, first, size, entry);
  }

  /** Leaves out the rows that an earlier file has too. Each file has dropped its own duplicates. */
  private void copy(FileValues batch, LongIndex seen) {
    int earlier = seen.size();
    for (int k = 0; k < batch.size(); k++) {
      if (batch.identities().length == 0 || seen.add(batch.identities()[k]) >= earlier) {
        times[size] = batch.times()[k];
        System.arraycopy(batch.places(), 3 * k, places, 3 * size, 3);
        values[size] = batch.values()[k];
        variances[size] = batch.variances()[k];
        statuses[size] = batch.statuses()[k];
        nearest[size++] = batch.nearest()[k];
      }
    }
  }

  /** Fills the stencil, and gives a depth the sign that the geometry's levels have. */
  private void locate(int k, Interpolator interpolator) {
    interpolator.locate(places[3 * k], places[3 * k + 1], places[3 * k + 2], stencil);
    if (!Double.isNaN(places[3 * k + 2])) {
      places[3 * k + 2] = interpolator.hasDepth() ? stencil.level : Double.NaN;
    }
  }

  /** The used values that share their time and their nearest component with others. */
  private List<int[]> groups(int first, int end) {
    LongIndex distinctTimes = new LongIndex();
    LongIndex cells = new LongIndex();
    int[] groupOf = new int[end - first];
    for (int k = first; k < end; k++) {
      long time = distinctTimes.add(Double.doubleToLongBits(times[k]));
      groupOf[k - first] =
          statuses[k] == ValueStatus.USED ? cells.add(time << Integer.SIZE | nearest[k]) : -1;
    }
    int[] counts = new int[cells.size()];
    Arrays.stream(groupOf).filter(group -> group >= 0).forEach(group -> counts[group]++);
    int[][] groups = new int[counts.length][];
    Arrays.setAll(groups, group -> new int[counts[group]]);
    for (int k = end - 1; k >= first; k--) {
      int group = groupOf[k - first];
      if (group >= 0) {
        groups[group][--counts[group]] = k;
      }
    }
    return Arrays.stream(groups).filter(group -> group.length > 1).toList();
  }

  /** Sums offsets from the first part, so that what all the parts share stays exact. */
  private void addMean(int[] parts, Interpolator interpolator, double scale) {
    int one = parts[0];
    double precision = Arrays.stream(parts).mapToDouble(k -> 1 / variances[k]).sum();
    double[] offsets = new double[4];
    Map<Integer, Double> weights = new TreeMap<>();
    double[] periods = periods();
    for (int k : parts) {
      // Values without error count alike.
      double share = Double.isFinite(precision) ? 1 / variances[k] / precision : 1.0 / parts.length;
      locate(k, interpolator);
      for (int i = 0; i < stencil.size; i++) {
        weights.merge(stencil.components[i], share * stencil.weights[i], Double::sum);
      }
      for (int axis = 0; axis < 3; axis++) {
        double apart = places[3 * k + axis] - places[3 * one + axis];
        offsets[axis] +=
            share
                * (periods[axis] > 0
                    ? apart - periods[axis] * Math.rint(apart / periods[axis])
                    : apart);
      }
      offsets[3] += share * (values[k] - values[one]);
    }
    weights.forEach((component, weight) -> operator.add(component, scale * weight));
    operator.endRow();
    for (int axis = 0; axis < 3; axis++) {
      places[3 * size + axis] = places[3 * one + axis] + offsets[axis];
    }
    times[size] = times[one];
    values[size] = values[one] + offsets[3];
    variances[size] = 1 / precision;
    statuses[size] = ValueStatus.USED;
    nearest[size++] = nearest[one];
  }

  /** Of each of a place's numbers; 0 for one that does not wrap. */
  private double[] periods() {
    boolean isRing = geometry.equals(Geometry.ring(geometry.size()));
    return new double[] {isRing ? geometry.size() : 0, geometry.axes() == 3 ? 360 : 0, 0};
  }

  private void resize(int capacity) {
    if (capacity != entries.length) {
      entries = Arrays.copyOf(entries, capacity);
      times = Arrays.copyOf(times, capacity);
      places = Arrays.copyOf(places, 3 * capacity);
      values = Arrays.copyOf(values, capacity);
      variances = Arrays.copyOf(variances, capacity);
      statuses = Arrays.copyOf(statuses, capacity);
      nearest = Arrays.copyOf(nearest, capacity);
    }
  }

  public PlacedValues build() {
    return new PlacedValues(
        entries,
        times,
        places,
        values,
        variances,
        statuses,
        operator.build(geometry.size()),
        nearest);
  }
}
