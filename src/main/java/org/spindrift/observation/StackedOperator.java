package org.spindrift.observation;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.spindrift.math.linalg.LinearMap;

/** The operators of several sensors, stacked. Each part keeps its matrix; its noise is unused. */
record StackedOperator(List<GaussianObservationModel> parts) implements ObservationOperator {
  static ObservationOperator of(List<GaussianObservationModel> parts) {
    boolean isDirect = parts.stream().allMatch(part -> part.operator() instanceof Direct);
    return isDirect ? new Direct() : new StackedOperator(parts);
  }

  private <T> List<T> map(Function<GaussianObservationModel, T> function) {
    return parts.stream().map(function).toList();
  }

  @Override
  public double[] predict(LinearMap matrix, double[] state) {
    return parts.stream().flatMapToDouble(part -> Arrays.stream(part.predict(state))).toArray();
  }

  @Override
  public double[][] predict(LinearMap matrix, double[][] members) {
    return parts.stream()
        .flatMap(part -> Stream.of(part.predict(members)))
        .toArray(double[][]::new);
  }

  @Override
  public LinearMap jacobian(LinearMap matrix, double[] state) {
    return LinearMap.stack(map(part -> part.jacobian(state)));
  }

  @Override
  public boolean isLinear() {
    return parts.stream().allMatch(ObservationModel::isLinear);
  }

  @Override
  public List<String> formulas() {
    return parts.stream().flatMap(part -> part.operator().formulas().stream()).toList();
  }

  @Override
  public ObservationOperator select(int[] rows) {
    return of(StackedObservationModel.selectParts(parts, rows, GaussianObservationModel::select));
  }

  @Override
  public ObservationOperator at(double time) {
    return of(map(part -> part.at(time)));
  }

  @Override
  public LinearMap matrixAt(LinearMap matrix, double time) {
    return LinearMap.stack(map(part -> part.operator().matrixAt(part.matrix(), time)));
  }

  @Override
  public ObservationOperator widened(int more) {
    return of(map(part -> part.with(part.matrix().widened(more), part.noise())));
  }
}
