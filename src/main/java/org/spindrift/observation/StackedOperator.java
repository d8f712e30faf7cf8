package org.spindrift.observation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.spindrift.math.linalg.LinearMap;

/** The operators of several sensors, stacked. Each keeps its own matrix. */
record StackedOperator(List<Part> parts) implements ObservationOperator {
  record Part(LinearMap matrix, ObservationOperator operator) implements Serializable {}

  static ObservationOperator of(List<Part> parts) {
    return parts.stream().allMatch(part -> part.operator instanceof Direct)
        ? new Direct()
        : new StackedOperator(parts);
  }

  @Override
  public double[] predict(LinearMap matrix, double[] state) {
    return parts.stream()
        .flatMapToDouble(part -> Arrays.stream(part.operator.predict(part.matrix, state)))
        .toArray();
  }

  @Override
  public double[][] predict(LinearMap matrix, double[][] members) {
    return parts.stream()
        .flatMap(part -> Arrays.stream(part.operator.predict(part.matrix, members)))
        .toArray(double[][]::new);
  }

  @Override
  public LinearMap jacobian(LinearMap matrix, double[] state) {
    return LinearMap.stack(
        parts.stream().map(part -> part.operator.jacobian(part.matrix, state)).toList());
  }

  @Override
  public boolean isLinear() {
    return parts.stream().allMatch(part -> part.operator.isLinear());
  }

  @Override
  public ObservationOperator select(int[] rows) {
    return of(
        StackedRows.select(
            parts,
            part -> part.matrix.rows(),
            rows,
            (part, own) -> new Part(part.matrix.select(own), part.operator.select(own))));
  }

  @Override
  public boolean varies() {
    return parts.stream().anyMatch(part -> part.operator.varies());
  }

  @Override
  public ObservationOperator at(double time) {
    return of(
        parts.stream()
            .map(
                part -> new Part(part.operator.matrixAt(part.matrix, time), part.operator.at(time)))
            .toList());
  }

  @Override
  public LinearMap matrixAt(LinearMap matrix, double time) {
    return LinearMap.stack(
        parts.stream().map(part -> part.operator.matrixAt(part.matrix, time)).toList());
  }

  @Override
  public ObservationOperator widened(int more) {
    return of(
        parts.stream()
            .map(part -> new Part(part.matrix.widened(more), part.operator.widened(more)))
            .toList());
  }
}
