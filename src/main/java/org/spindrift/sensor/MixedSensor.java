package org.spindrift.sensor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.math.Covariance;
import org.spindrift.math.LinearMap;
import org.spindrift.math.Moments;
import org.spindrift.math.RandomStream;
import org.spindrift.math.Vectors;

/** Independent sensors of different laws, one under another. */
public record MixedSensor(List<Sensor> parts, LinearMap view, Covariance noise) implements Sensor {
  /** Normal sensors together are a {@link GaussianSensor}. */
  public static Sensor of(List<Sensor> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    if (parts.stream().allMatch(GaussianSensor.class::isInstance)) {
      return GaussianSensor.stack(parts.stream().map(GaussianSensor.class::cast).toList());
    }
    return new MixedSensor(
        parts,
        LinearMap.stack(parts.stream().map(Sensor::view).toList()),
        Covariance.independent(parts.stream().map(Sensor::noise).toList()));
  }

  /** Each part keeps its own view, and gains only the other's further columns. */
  @Override
  public Sensor with(LinearMap otherView, Covariance otherNoise) {
    List<Sensor> changed = new ArrayList<>();
    int more = otherView.columns() - view.columns();
    int first = 0;
    for (Sensor part : parts) {
      changed.add(
          part.with(
              more > 0 ? part.view().widened(more) : part.view(),
              otherNoise.select(IntStream.range(first, first + part.size()).toArray())));
      first += part.size();
    }
    return of(changed);
  }

  /** Correlated values of one part must be chosen next to each other, as in rising order. */
  @Override
  public Sensor select(int[] rows) {
    return rows.length == 0
        ? parts.get(0).select(rows)
        : of(Runs.select(parts, Sensor::size, rows, Sensor::select));
  }

  @Override
  public Sensor at(double time) {
    List<Sensor> now = parts.stream().map(part -> part.at(time)).toList();
    return now.equals(parts) ? this : of(now);
  }

  @Override
  public boolean isLinear() {
    return false;
  }

  @Override
  public boolean hasDensity() {
    return parts.stream().allMatch(Sensor::hasDensity);
  }

  @Override
  public double[] draw(double[] state, RandomStream random) {
    double[] values = {};
    for (Sensor part : parts) {
      values = Vectors.concat(values, part.draw(state, random));
    }
    return values;
  }

  @Override
  public void addLogDensity(double[] values, double[][] members, double[] logs) {
    int first = 0;
    for (Sensor part : parts) {
      part.addLogDensity(Arrays.copyOfRange(values, first, first + part.size()), members, logs);
      first += part.size();
    }
  }

  @Override
  public double[][] informationRoot(double[] state) {
    return parts.stream()
        .flatMap(part -> Arrays.stream(part.informationRoot(state)))
        .toArray(double[][]::new);
  }

  @Override
  public Moments expect(Moments state) {
    return parts.stream()
        .map(part -> part.expect(state))
        .reduce(
            (a, b) ->
                new Moments(
                    Vectors.concat(a.mean(), b.mean()), Vectors.concat(a.variance(), b.variance())))
        .orElseThrow();
  }
}
