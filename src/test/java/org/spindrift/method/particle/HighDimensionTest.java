package org.spindrift.method.particle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.math.Dense;
import org.spindrift.math.Sampling;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.Filter;
import org.spindrift.method.JointLaw;
import org.spindrift.method.Lag;
import org.spindrift.method.LinearSystem;
import org.spindrift.method.Outcome;
import org.spindrift.method.Setting;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.model.ModelNoise;
import org.spindrift.observation.GaussianObservationModel;

class HighDimensionTest {
  private static final double NONE = Setting.MISSING;
  private static final double[][] VALUES = {
    {1, 0, -0.5, 0.3, 0.8, -1}, {0.4, NONE, -1.5, 0.2, NONE, 0.1}, {-0.5, 0.3, 0, 1.2, 0.6, -0.7}
  };

  /** Tridiagonal, and seen at all components but two. */
  private static LinearSystem coupled(int n, double correlation) {
    SimpleMatrix f = new SimpleMatrix(n, n);
    SimpleMatrix q = new SimpleMatrix(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        f.set(i, j, i == j ? 0.6 : Math.abs(i - j) == 1 ? 0.25 : 0);
        q.set(i, j, Math.pow(correlation, Math.abs(i - j)));
      }
    }
    int[] seen = IntStream.range(0, n).filter(i -> i != 2 && i != 5).toArray();
    return new LinearSystem(
        SimpleMatrix.filled(n, 1, 0.2),
        SimpleMatrix.identity(n),
        f,
        SimpleMatrix.filled(n, 1, 0.05),
        q,
        ModelNoise.At.OBSERVATION,
        Dense.rows(SimpleMatrix.identity(n), seen),
        SimpleMatrix.identity(seen.length));
  }

  private static ParticleFilter nested(int members, int inner, Lag lag) {
    return new ParticleFilter(
        members, new NestedSmc(inner), 1, Resampling.SYSTEMATIC, 0, new Ancestry(lag, false));
  }

  private static Filter<?> filter(String name, int members, Lag lag) {
    return switch (name) {
      case "nested" -> nested(members, 20, lag);
      case "one block" -> new BlockParticleFilter(20 * members, 8, 0, lag, null);
      default -> new DacSmc(members, DacMerge.valueOf(name), lag);
    };
  }

  private static Outcome<?> run(LinearSystem system, Filter<?> filter, int seed) {
    return system.setting().run(filter, seed, MemoryWorkspace.SERIAL, VALUES);
  }

  /** The figures are each cycle's forecast and analysis moments and its log-likelihood. */
  @ParameterizedTest
  @ValueSource(strings = {"nested", "LIGHTWEIGHT", "EXACT", "one block"})
  void everyFigureNearsTheKalmanFiltersAsOneOverTheParticles(String name) {
    LinearSystem system = coupled(8, 0);
    double[] exact =
        Vectors.concat(system.solve(VALUES).figures(), new JointLaw(system).smoothed(VALUES, 1));
    double[] errors = new double[2];
    for (int size = 0; size < 2; size++) {
      for (int seed = 0; seed < 12; seed++) {
        Outcome<?> outcome = run(system, filter(name, 20 << 4 * size, new Lag(1)), seed);
        double[] apart =
            Vectors.plus(Vectors.concat(outcome.figures(), outcome.smoothed()), -1, exact);
        errors[size] += Vectors.dot(apart, apart) / apart.length / 12;
      }
    }

    assertThat(Math.log(errors[1] / errors[0]) / Math.log(16)).isCloseTo(-1, within(0.2));
    assertThat(errors[1]).isLessThan(0.01);
  }

  /** Backward simulation matters only where the noise links neighbours. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.8})
  void nestedSmcCentresOnTheKalmanMomentsAndLikelihood(double correlation) {
    coupled(8, correlation).assertReachedBy(nested(1000, 8, Lag.NONE), VALUES);
  }

  @ParameterizedTest
  @CsvSource({"nested, 0", "nested, 0.8", "LIGHTWEIGHT, 0", "EXACT, 0"})
  void theLikelihoodIsUnbiasedEvenWithAFewParticles(String name, double correlation) {
    LinearSystem system = coupled(8, correlation);
    double exact = run(system, new KalmanFilter(1), 0).logLikelihood();
    Filter<?> filter = name.equals("nested") ? nested(5, 6, Lag.NONE) : filter(name, 8, Lag.NONE);

    Sampling.assertMeans(
        3000,
        seed -> new double[] {Math.exp(run(system, filter, seed).logLikelihood() - exact)},
        new double[] {1},
        0.06);
  }

  /** 37 components make two strips, of which neither tree is complete. */
  @Test
  void divideAndConquerNeedsNoPowerOfTwo() {
    LinearSystem system = coupled(37, 0);
    double[][] values = Dense.matrix(2, 35, new Random(1)).toArray2();
    double[] exact = system.setting().run(new KalmanFilter(1), values).analysis(2).mean();

    Sampling.assertMeans(
        8,
        seed -> {
          Filter<?> filter = new DacSmc(200, DacMerge.LIGHTWEIGHT, Lag.NONE);
          double[] mean =
              system.setting().run(filter, seed, MemoryWorkspace.SERIAL, values).analysis(2).mean();
          return new double[] {Vectors.dot(mean, exact) / Vectors.dot(exact, exact)};
        },
        new double[] {1},
        0.03);
  }

  @Test
  void aMergeSurvivesParentsThatLieFarApartInUnitsOfTheNoise() {
    Setting setting =
        Setting.walk(
            Covariance.isotropic(6, 1), Covariance.isotropic(6, 1e-12), Covariance.isotropic(6, 1));
    double[][] values = {new double[6], Vectors.filled(6, 0.5)};

    for (DacMerge merge : DacMerge.values()) {
      // Two unit observations of a unit prior leave the mean 0.5 / 3 and the variance 1 / 3.
      Moments analysis = setting.run(new DacSmc(400, merge, Lag.NONE), values).analysis(2);
      assertThat(Vectors.sum(analysis.mean()) / 6).isCloseTo(0.5 / 3, within(0.1));
      assertThat(Vectors.sum(analysis.variance()) / 6).isCloseTo(1.0 / 3, within(0.1));
    }
  }

  @Test
  void blocksAreExactWhereNothingLinksThem() {
    LinearSystem linked = coupled(8, 0);
    new LinearSystem(
            linked.mean(),
            linked.p(),
            SimpleMatrix.identity(8).scale(0.7),
            linked.b(),
            linked.q(),
            linked.at(),
            linked.h(),
            linked.r())
        .assertReachedBy(new BlockParticleFilter(3000, 3, 0, Lag.NONE, null), VALUES);
  }

  @Test
  void jitterPartsTheCopiesAndLeavesEachSurvivorWhereItWas() {
    Setting still = Setting.BASE.withNoise(0);
    double[] plain =
        Outcome.row(
            still
                .run(new BlockParticleFilter(200, 1, 0, Lag.NONE, null), new double[] {2})
                .belief()
                .rows()
                .get(),
            0);
    double[] shaken =
        Outcome.row(
            still
                .run(new BlockParticleFilter(200, 1, 1, Lag.NONE, null), new double[] {2})
                .belief()
                .rows()
                .get(),
            0);

    assertThat(Arrays.stream(plain).distinct().count()).isLessThan(150);
    assertThat(shaken).doesNotHaveDuplicates().contains(plain);
  }

  @Test
  void structuresThatAMethodCannotServeAreRefused() {
    Setting chain = coupled(8, 0.5).setting();
    Setting full =
        Setting.walk(
            Covariance.isotropic(3, 1),
            Covariance.checked(new double[][] {{1, 0.5, 0.5}, {0.5, 1, 0.5}, {0.5, 0.5, 1}}),
            Covariance.isotropic(3, 1));
    Setting sum =
        coupled(8, 0)
            .setting()
            .with(
                GaussianObservationModel.linear(
                    LinearMap.of(new double[][] {{0, 0, 0, 1, 1, 0, 0, 0}}),
                    Covariance.diagonal(1)));
    Filter<?> dac = filter("LIGHTWEIGHT", 9, Lag.NONE);
    Filter<?> nested = nested(9, 9, Lag.NONE);

    assertThat(dac.refusal(chain.problem()).orElseThrow()).contains("independent between");
    assertThat(nested.refusal(chain.problem())).isEmpty();
    assertThat(nested.refusal(full.problem()).orElseThrow()).contains("tridiagonal inverse");
    assertThat(nested.refusal(Setting.BASE.withNoise(0).problem()).orElseThrow())
        .contains("model noise");
    for (Filter<?> filter :
        List.of(dac, nested, new BlockParticleFilter(9, 4, 0, Lag.NONE, null))) {
      assertThat(filter.refusal(sum.problem()).orElseThrow()).contains("components 3 and 4");
    }
    assertThat(new BlockParticleFilter(9, 5, 0, Lag.NONE, null).refusal(sum.problem())).isEmpty();
  }
}
