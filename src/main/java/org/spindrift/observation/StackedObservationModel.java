package org.spindrift.observation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.RandomStream;

/** Independent sensors with different laws, stacked. */
public record StackedObservationModel(
    List<ObservationModel> parts, LinearMap matrix, Covariance noise, Angles angles)
    implements ObservationModel {
  /** Normal sensors together are a {@link GaussianObservationModel}. */
  public static ObservationModel of(List<ObservationModel> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    LinearMap matrix = LinearMap.stack(parts.stream().map(ObservationModel::matrix).toList());
    Covariance noise = Covariance.independent(parts.stream().map(ObservationModel::noise).toList());
    if (parts.stream().allMatch(GaussianObservationModel.class::isInstance)) {
      var gaussian = parts.stream().map(GaussianObservationModel.class::cast).toList();
      return new GaussianObservationModel(
          matrix, StackedOperator.of(gaussian), noise, Angles.stack(parts));
    }
    return new StackedObservationModel(parts, matrix, noise, Angles.stack(parts));
  }

  /** Each part keeps its own matrix, and takes only the further columns of {@code otherMatrix}. */
  @Override
  public ObservationModel with(LinearMap otherMatrix, Covariance otherNoise) {
    List<ObservationModel> changed = new ArrayList<>();
    int more = otherMatrix.columns() - matrix.columns();
    int first = 0;
    for (ObservationModel part : parts) {
      Covariance own = otherNoise.select(IntStream.range(first, first + part.size()).toArray());
      changed.add(part.with(more > 0 ? part.matrix().widened(more) : part.matrix(), own));
      first += part.size();
    }
    return of(changed);
  }

  /** Correlated values of one part must be adjacent in {@code rows}, as in ascending order. */
  @Override
  public ObservationModel select(int[] rows) {
    return rows.length == 0
        ? parts.get(0).select(rows)
        : of(selectParts(parts, rows, ObservationModel::select));
  }

  /** Selects from one part for each run of the rows that lies within that part. */
  static <P extends ObservationModel> List<P> selectParts(
      List<P> parts, int[] rows, BiFunction<P, int[], P> select) {
    int[] starts = new int[parts.size() + 1];
    Arrays.setAll(starts, k -> k == 0 ? 0 : starts[k - 1] + parts.get(k - 1).size());
    List<P> chosen = new ArrayList<>();
    for (int from = 0, to = 0; from < rows.length; from = to) {
      int found = Arrays.binarySearch(starts, rows[from]);
      int part = found >= 0 ? found : -found - 2;
      while (to < rows.length && rows[to] >= starts[part] && rows[to] < starts[part + 1]) {
        to++;
      }
      int[] own = Arrays.stream(rows, from, to).map(row -> row - starts[part]).toArray();
      chosen.add(select.apply(parts.get(part), own));
    }
    return chosen;
  }

  @Override
  public ObservationModel at(double time) {
    List<ObservationModel> now = parts.stream().map(part -> part.at(time)).toList();
    return now.equals(parts) ? this : of(now);
  }

  @Override
  public Optional<GaussianObservationModel> asNormal() {
    List<ObservationModel> normal = new ArrayList<>();
    parts.forEach(part -> part.asNormal().ifPresent(normal::add));
    return normal.size() == parts.size() ? of(normal).asNormal() : Optional.empty();
  }

  @Override
  public boolean hasCounts() {
    return parts.stream().anyMatch(ObservationModel::hasCounts);
  }

  @Override
  public double[] normalVariances(double[] expected) {
    double[] variances = new double[size()];
    int first = 0;
    for (ObservationModel part : parts) {
      double[] own = part.normalVariances(Arrays.copyOfRange(expected, first, first + part.size()));
      System.arraycopy(own, 0, variances, first, own.length);
      first += own.length;
    }
    return variances;
  }

  @Override
  public boolean hasDensity() {
    return parts.stream().allMatch(ObservationModel::hasDensity);
  }

  @Override
  public double[] draw(double[] state, RandomStream random) {
    return parts.stream()
        .map(part -> part.draw(state, random))
        .reduce(new double[0], Vectors::concat);
  }

  @Override
  public void addLogDensity(double[] values, double[][] members, double[] logs) {
    int first = 0;
    for (ObservationModel part : parts) {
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
  public PredictedMoments momentsOver(double[][] members, double[] weights, double totalWeight) {
    var each = parts.stream().map(part -> part.momentsOver(members, weights, totalWeight));
    return each.reduce(PredictedMoments::join).orElseThrow();
  }
}
