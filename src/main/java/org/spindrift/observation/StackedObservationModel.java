package org.spindrift.observation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.spindrift.blocks.ReductionTree;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.RandomStream;

/** Independent sensors with different laws, stacked. */
public record StackedObservationModel(
    List<ObservationModel> parts, LinearMap matrix, Covariance noise) implements ObservationModel {
  /** Normal sensors together are a {@link GaussianObservationModel}. */
  public static ObservationModel of(List<ObservationModel> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    if (parts.stream().allMatch(GaussianObservationModel.class::isInstance)) {
      return GaussianObservationModel.stack(
          parts.stream().map(GaussianObservationModel.class::cast).toList());
    }
    return new StackedObservationModel(
        parts,
        LinearMap.stack(parts.stream().map(ObservationModel::matrix).toList()),
        Covariance.independent(parts.stream().map(ObservationModel::noise).toList()));
  }

  /** Each part keeps its own matrix, and takes only the further columns of {@code otherMatrix}. */
  @Override
  public ObservationModel with(LinearMap otherMatrix, Covariance otherNoise) {
    List<ObservationModel> changed = new ArrayList<>();
    int more = otherMatrix.columns() - matrix.columns();
    int first = 0;
    for (ObservationModel part : parts) {
      changed.add(
          part.with(
              more > 0 ? part.matrix().widened(more) : part.matrix(),
              otherNoise.select(IntStream.range(first, first + part.size()).toArray())));
      first += part.size();
    }
    return of(changed);
  }

  /**
   * Correlated values of one part must be adjacent in {@code rows}, as they are in ascending order.
   */
  @Override
  public ObservationModel select(int[] rows) {
    return rows.length == 0
        ? parts.get(0).select(rows)
        : of(StackedRows.select(parts, ObservationModel::size, rows, ObservationModel::select));
  }

  @Override
  public ObservationModel at(double time) {
    List<ObservationModel> now = parts.stream().map(part -> part.at(time)).toList();
    return now.equals(parts) ? this : of(now);
  }

  @Override
  public boolean isLinear() {
    return false;
  }

  @Override
  public boolean hasDensity() {
    return parts.stream().allMatch(ObservationModel::hasDensity);
  }

  @Override
  public double[] draw(double[] state, RandomStream random) {
    double[] values = {};
    for (ObservationModel part : parts) {
      values = Vectors.concat(values, part.draw(state, random));
    }
    return values;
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
    return ReductionTree.reduce(
        parts.stream().map(part -> part.momentsOver(members, weights, totalWeight)).toList(),
        PredictedMoments::join);
  }
}
