package org.spindrift.sensor;

import java.util.Arrays;
import org.spindrift.math.LinearMap;
import org.spindrift.math.Vectors;

/** Another response, with a factor on each value. */
record ScaledResponse(Response inner, double[] factors) implements Response {
  static LinearMap byRow(LinearMap map, double[] factors) {
    LinearMap.Builder builder = new LinearMap.Builder();
    for (int row = 0; row < factors.length; row++) {
      for (int k = map.start(row); k < map.start(row + 1); k++) {
        builder.add(map.column(k), factors[row] * map.value(k));
      }
      builder.endRow();
    }
    return builder.build(map.columns());
  }

  @Override
  public double[] predict(LinearMap view, double[] state) {
    return Vectors.times(inner.predict(view, state), factors);
  }

  @Override
  public double[][] predict(LinearMap view, double[][] members) {
    double[][] plain = inner.predict(view, members);
    double[][] scaled = new double[plain.length][];
    Arrays.setAll(scaled, row -> Vectors.affine(plain[row], factors[row], 0));
    return scaled;
  }

  @Override
  public LinearMap jacobian(LinearMap view, double[] state) {
    return byRow(inner.jacobian(view, state), factors);
  }

  @Override
  public Response select(int[] rows) {
    return new ScaledResponse(
        inner.select(rows), Arrays.stream(rows).mapToDouble(row -> factors[row]).toArray());
  }

  @Override
  public boolean varies() {
    return inner.varies();
  }

  @Override
  public Response at(double time) {
    return new ScaledResponse(inner.at(time), factors);
  }
}
