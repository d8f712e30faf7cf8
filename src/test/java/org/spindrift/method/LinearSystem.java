package org.spindrift.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.math.Dense;
import org.spindrift.math.Sampling;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Normal;
import org.spindrift.model.Affine;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.SteppedModel;
import org.spindrift.observation.GaussianObservationModel;

/**
 * A linear normal system in dense matrices, with the textbook Kalman filter for it. It takes two
 * steps x′ = Fx + b between observations, and gathers the noise Q over both.
 */
public record LinearSystem(
    SimpleMatrix mean,
    SimpleMatrix p,
    SimpleMatrix f,
    SimpleMatrix b,
    SimpleMatrix q,
    ModelNoise.At at,
    SimpleMatrix h,
    SimpleMatrix r) {

  /** The textbook's answers: as {@link Outcome#figures}, and each analysis covariance. */
  public record Answer(double[] figures, List<SimpleMatrix> covariances) {}

  /** Four components and three values. */
  public static LinearSystem random(
      Random random, Dense.Shape p, Dense.Shape q, Dense.Shape r, ModelNoise.At at) {
    return new LinearSystem(
        Dense.matrix(4, 1, random),
        Dense.covariance(4, p, random),
        Dense.matrix(4, 4, random).scale(0.4),
        Dense.matrix(4, 1, random),
        Dense.covariance(4, q, random),
        at,
        Dense.matrix(3, 4, random),
        Dense.covariance(3, r, random));
  }

  /** Six cycles of three values, of which a third are missing. */
  public static double[][] patchyValues(Random random) {
    double[][] values = Dense.matrix(6, 3, random).toArray2();
    for (double[] row : values) {
      Arrays.setAll(row, i -> random.nextInt(3) == 0 ? Setting.MISSING : row[i]);
    }
    return values;
  }

  /** Two components and two values, all correlated, and mild enough for importance sampling. */
  public static LinearSystem mild(ModelNoise.At at) {
    return new LinearSystem(
        new SimpleMatrix(new double[] {0.5, -0.5}),
        square(1, 0.3, 0.3, 0.8),
        square(0.9, 0.3, -0.2, 0.7),
        new SimpleMatrix(new double[] {0.1, -0.2}),
        square(0.6, 0.2, 0.2, 0.4),
        at,
        square(1, 0.5, 0, 1),
        square(1, 0.4, 0.4, 1.5));
  }

  /** For {@link #mild}: whole, partly missing and wholly missing observations. */
  public static double[][] mildValues() {
    double none = Setting.MISSING;
    return new double[][] {{1, 0}, {none, -1.5}, {none, none}, {0.8, none}, {-0.5, 0.3}};
  }

  private static SimpleMatrix square(double... entries) {
    return new SimpleMatrix(2, 2, true, entries);
  }

  public Setting setting() {
    return new Setting(
        new Normal(mean.getDDRM().data, Covariance.checked(p.toArray2())),
        new SteppedModel(
            new Affine(LinearMap.of(f.toArray2()), b.getDDRM().data),
            0.5,
            new ModelNoise(Covariance.checked(q.toArray2()), 1, at)),
        GaussianObservationModel.linear(
            LinearMap.of(h.toArray2()), Covariance.checked(r.toArray2())));
  }

  public Answer solve(double[][] values) {
    SimpleMatrix x = mean;
    SimpleMatrix c = p;
    List<SimpleMatrix> figures = new ArrayList<>();
    List<SimpleMatrix> covariances = new ArrayList<>();
    for (int k = 0; k < values.length; k++) {
      for (int step = 0; k > 0 && step < 2; step++) {
        x = f.mult(x).plus(b);
        c = f.mult(c).mult(f.transpose()).plus(q.scale(at == ModelNoise.At.STEP ? 0.5 : step));
      }
      figures.addAll(List.of(x, c.diag()));
      double[] y = values[k];
      int[] seen = IntStream.range(0, y.length).filter(i -> !Double.isNaN(y[i])).toArray();
      double logLikelihood = 0;
      if (seen.length > 0) {
        SimpleMatrix view = Dense.rows(h, seen);
        SimpleMatrix s = view.mult(c).mult(view.transpose()).plus(Dense.part(r, seen));
        SimpleMatrix gain = s.solve(view.mult(c)).transpose();
        SimpleMatrix innovation = Dense.rows(new SimpleMatrix(y), seen).minus(view.mult(x));
        logLikelihood = Dense.logDensity(innovation, s);
        x = x.plus(gain.mult(innovation));
        c = c.minus(gain.mult(s).mult(gain.transpose()));
      }
      figures.addAll(List.of(x, c.diag(), SimpleMatrix.diag(logLikelihood)));
      covariances.add(c);
    }
    return new Answer(
        figures.stream().flatMapToDouble(m -> Arrays.stream(m.getDDRM().data)).toArray(),
        covariances);
  }

  /**
   * Asserts that a Monte Carlo filter centres on the textbook's answers. With thousands of members,
   * its bias of order 1/N is far below the standard error of 40 runs, of order 1/√(40N).
   */
  public void assertReachedBy(Filter<?> filter, double[][] values) {
    Setting setting = setting();
    Sampling.assertMeans(
        40,
        seed -> setting.run(filter, seed, MemoryWorkspace.SERIAL, values).figures(),
        solve(values).figures(),
        0.02);
  }

  public LinearSystem withoutNoise() {
    return new LinearSystem(mean, p, f, b, q.scale(0), at, h, r);
  }
}
