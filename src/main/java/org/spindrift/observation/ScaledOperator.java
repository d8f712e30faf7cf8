package org.spindrift.observation;

import java.util.Arrays;
import java.util.List;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;

/** Another operator, with a factor on each value. */
public record ScaledOperator(ObservationOperator inner, double[] factors)
    implements ObservationOperator {
  /** diag(factors) × map. */
  public static LinearMap byRow(LinearMap map, double[] factors) {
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
  public double[] predict(LinearMap matrix, double[] state) {
    return Vectors.times(inner.predict(matrix, state), factors);
  }

  @Override
  public double[][] predict(LinearMap matrix, double[][] members) {
    double[][] rows = inner.predict(matrix, members).clone();
    Arrays.setAll(rows, row -> Vectors.affine(rows[row], factors[row], 0));
    return rows;
  }

  @Override
  public LinearMap jacobian(LinearMap matrix, double[] state) {
    return byRow(inner.jacobian(matrix, state), factors);
  }

  @Override
  public List<String> formulas() {
    return inner.formulas();
  }

  @Override
  public ObservationOperator select(int[] rows) {
    return new ScaledOperator(
        inner.select(rows), Arrays.stream(rows).mapToDouble(row -> factors[row]).toArray());
  }

  @Override
  public ObservationOperator at(double time) {
    return new ScaledOperator(inner.at(time), factors);
  }
}
