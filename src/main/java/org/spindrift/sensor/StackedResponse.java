package org.spindrift.sensor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.spindrift.math.LinearMap;

/** The responses of several sensors, one under another. Each keeps its own view. */
record StackedResponse(List<Part> parts) implements Response {
  record Part(LinearMap view, Response response) implements Serializable {}

  static Response of(List<Part> parts) {
    return parts.stream().allMatch(part -> part.response instanceof Direct)
        ? new Direct()
        : new StackedResponse(parts);
  }

  @Override
  public double[] predict(LinearMap view, double[] state) {
    return parts.stream()
        .flatMapToDouble(part -> Arrays.stream(part.response.predict(part.view, state)))
        .toArray();
  }

  @Override
  public double[][] predict(LinearMap view, double[][] members) {
    return parts.stream()
        .flatMap(part -> Arrays.stream(part.response.predict(part.view, members)))
        .toArray(double[][]::new);
  }

  @Override
  public LinearMap jacobian(LinearMap view, double[] state) {
    return LinearMap.stack(
        parts.stream().map(part -> part.response.jacobian(part.view, state)).toList());
  }

  @Override
  public boolean isLinear() {
    return parts.stream().allMatch(part -> part.response.isLinear());
  }

  @Override
  public Response select(int[] rows) {
    return of(
        Runs.select(
            parts,
            part -> part.view.rows(),
            rows,
            (part, own) -> new Part(part.view.select(own), part.response.select(own))));
  }

  @Override
  public boolean varies() {
    return parts.stream().anyMatch(part -> part.response.varies());
  }

  @Override
  public Response at(double time) {
    return of(
        parts.stream()
            .map(part -> new Part(part.response.viewAt(part.view, time), part.response.at(time)))
            .toList());
  }

  @Override
  public LinearMap viewAt(LinearMap view, double time) {
    return LinearMap.stack(
        parts.stream().map(part -> part.response.viewAt(part.view, time)).toList());
  }

  @Override
  public Response widened(int more) {
    return of(
        parts.stream()
            .map(part -> new Part(part.view.widened(more), part.response.widened(more)))
            .toList());
  }
}
