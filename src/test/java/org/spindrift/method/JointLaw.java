package org.spindrift.method;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.spindrift.math.Dense;
import org.spindrift.model.ModelNoise;

/**
 * The states at every observation time of a {@link LinearSystem} as one normal vector, conditioned
 * in one go. It shares no recursion with a smoother.
 */
public record JointLaw(LinearSystem system) {
  /** Each cycle's mean and variances, given the values up to {@code lag} cycles later. */
  public double[] smoothed(double[][] values, int lag) {
    int n = system.mean().getNumRows();
    DoubleStream.Builder figures = DoubleStream.builder();
    for (int k = 0; k < values.length; k++) {
      SimpleMatrix[] law =
          given(Arrays.copyOf(values, (int) Math.min(values.length, k + 1L + lag)));
      for (SimpleMatrix column : List.of(law[0], law[1].diag())) {
        IntStream.range(k * n, (k + 1) * n).forEach(i -> figures.add(column.get(i)));
      }
    }
    return figures.build().toArray();
  }

  private SimpleMatrix[] given(double[][] values) {
    int n = system.mean().getNumRows();
    SimpleMatrix f = system.f().mult(system.f());
    SimpleMatrix b = system.f().mult(system.b()).plus(system.b());
    SimpleMatrix q =
        system.at() == ModelNoise.At.OBSERVATION
            ? system.q()
            : system.f().mult(system.q()).mult(system.f().transpose()).plus(system.q()).scale(0.5);
    SimpleMatrix mean = new SimpleMatrix(n * values.length, 1);
    SimpleMatrix joint = new SimpleMatrix(n * values.length, n * values.length);
    SimpleMatrix x = system.mean();
    SimpleMatrix c = system.p();
    for (int k = 0; k < values.length; k++) {
      mean.insertIntoThis(k * n, 0, x);
      SimpleMatrix cross = c;
      for (int later = k; later < values.length; later++) {
        joint.insertIntoThis(later * n, k * n, cross);
        joint.insertIntoThis(k * n, later * n, cross.transpose());
        cross = f.mult(cross);
      }
      x = f.mult(x).plus(b);
      c = f.mult(c).mult(f.transpose()).plus(q);
    }
    double[] y = Stream.of(values).flatMapToDouble(Arrays::stream).toArray();
    int[] seen = IntStream.range(0, y.length).filter(i -> !Double.isNaN(y[i])).toArray();
    if (seen.length == 0) {
      return new SimpleMatrix[] {mean, joint};
    }
    SimpleMatrix each = SimpleMatrix.identity(values.length);
    SimpleMatrix h = Dense.rows(each.kron(system.h()), seen);
    SimpleMatrix s =
        h.mult(joint).mult(h.transpose()).plus(Dense.part(each.kron(system.r()), seen));
    SimpleMatrix gain = s.solve(h.mult(joint)).transpose();
    return new SimpleMatrix[] {
      mean.plus(gain.mult(Dense.rows(new SimpleMatrix(y), seen).minus(h.mult(mean)))),
      joint.minus(gain.mult(h).mult(joint))
    };
  }
}
