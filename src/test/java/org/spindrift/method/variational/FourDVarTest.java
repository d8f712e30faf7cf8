package org.spindrift.method.variational;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.spindrift.math.Dense;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.BackwardSmoother;
import org.spindrift.method.JointLaw;
import org.spindrift.method.Lag;
import org.spindrift.method.LinearSystem;
import org.spindrift.method.Outcome;
import org.spindrift.method.Setting;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.method.kalman.KalmanSmoother;
import org.spindrift.model.Affine;
import org.spindrift.model.Dynamics;
import org.spindrift.model.FieldDynamics;
import org.spindrift.model.Integrator;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.SteppedModel;
import org.spindrift.model.builtin.Growth;
import org.spindrift.model.builtin.Lorenz63;
import org.spindrift.model.builtin.Lorenz96;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationOperator;

class FourDVarTest {
  private static final IncrementalMinimiser MINIMISER = new IncrementalMinimiser(50, 1e-5);

  private static FourDVar over(int window, int shift, Setting setting) {
    BackgroundCovariance prior = setting.prior()::variance;
    return new FourDVar(window, shift, false, prior, prior, MINIMISER);
  }

  private static Outcome<?> whole(Setting setting, double[][] values) {
    Outcome<?> outcome = setting.run(over(Integer.MAX_VALUE, Integer.MAX_VALUE, setting), values);
    assertThat(outcome.cycles().get(values.length - 1).diagnostics().minimisation().converged())
        .isTrue();
    return outcome;
  }

  private static AssimilationWindow window(Setting setting, double[][] values) {
    return AssimilationWindow.of(
        setting.prior(),
        List.of(),
        IntStream.range(0, values.length).mapToObj(k -> setting.input(k + 1, values[k])).toList(),
        0);
  }

  @Test
  void theAdjointHasTheRightScale() {
    Setting doubling =
        Setting.BASE.with(
            Setting.discrete(
                new Affine(LinearMap.diagonal(2), new double[0]), Covariance.diagonal(0)));
    double[][] values = Setting.series(Setting.MISSING, 2, 4);

    assertThat(
            new WindowTrajectory(window(doubling, values), WindowTrajectory.Guess.BACKGROUND)
                .gradient())
        .containsExactly(-20);
    assertThat(whole(doubling, values).smoothed()[0]).isCloseTo(20.0 / 21, within(1e-12));
  }

  @Property(tries = 200, seed = "1")
  void withoutModelNoiseTheFinalStateIsTheKalmanAnalysis(
      @ForAll long seed, @ForAll Dense.Shape prior) {
    Random random = new Random(seed);
    LinearSystem system =
        LinearSystem.random(random, prior, prior, Dense.Shape.FULL, ModelNoise.At.STEP)
            .withoutNoise();
    double[][] values = LinearSystem.patchyValues(random);
    double[] textbook = system.solve(values).figures();

    assertThat(whole(system.setting(), values).analysis(6).mean())
        .containsExactly(
            Arrays.copyOfRange(textbook, textbook.length - 9, textbook.length - 5), within(1e-6));
  }

  @Property(tries = 200, seed = "1")
  void withModelNoiseTheTrajectoryIsTheKalmanSmoothers(
      @ForAll long seed,
      @ForAll Dense.Shape prior,
      @ForAll Dense.Shape noise,
      @ForAll ModelNoise.At at) {
    Random random = new Random(seed);
    LinearSystem system = LinearSystem.random(random, prior, noise, Dense.Shape.FULL, at);
    double[][] values = LinearSystem.patchyValues(random);
    double[] exact = new JointLaw(system).smoothed(values, values.length);
    double[] found = whole(system.setting(), values).smoothed();

    assertThat(found).hasSameSizeAs(exact);
    for (int i = 0; i < exact.length; i++) {
      if (i % 8 < 4) {
        assertThat(found[i]).isCloseTo(exact[i], within(1e-6));
      }
    }
  }

  @Test
  void aLongRecordOfAnUnstableModelStillGivesTheSmoother() {
    Setting unstable =
        Setting.BASE.with(
            Setting.discrete(
                new Affine(LinearMap.diagonal(1.5), new double[0]), Covariance.diagonal(1)));
    double[][] values = Dense.matrix(200, 1, new Random(1)).toArray2();
    double[] exact =
        unstable
            .run(
                new BackwardSmoother<>(new KalmanSmoother(new KalmanFilter(1)), Lag.WHOLE_RECORD),
                values)
            .smoothed();
    double[] found = whole(unstable, values).smoothed();

    for (int i = 0; i < exact.length; i += 2) {
      assertThat(found[i]).isCloseTo(exact[i], within(1e-6));
    }
  }

  static List<Arguments> nonlinear() {
    List<Arguments> all = new ArrayList<>();
    for (double noise : new double[] {0, 0.3}) {
      all.add(Arguments.of(new Growth(), 1.0, noise));
      for (Integrator integrator : List.of(Integrator.EULER, Integrator.RK4)) {
        all.add(
            Arguments.of(
                new FieldDynamics(new Lorenz63(10, 28, 8.0 / 3), integrator, 0.01), 0.25, noise));
        all.add(Arguments.of(new FieldDynamics(new Lorenz96(7, 8), integrator, 0.05), 0.5, noise));
      }
    }
    return all;
  }

  @ParameterizedTest
  @MethodSource("nonlinear")
  void theCostsGradientPassesTheInnerProductAndFiniteDifferenceChecks(
      Dynamics dynamics, double dt, double noise) {
    int n = dynamics.dimension();
    Random random = new Random(1);
    Covariance full = Covariance.checked(Dense.covariance(n, Dense.Shape.FULL, random).toArray2());
    Setting setting =
        new Setting(
            new Normal(Vectors.affine(Dense.vector(n, random), 1, 3), full),
            new SteppedModel(
                dynamics, dt, new ModelNoise(full.times(noise), 1, ModelNoise.At.STEP)),
            new GaussianObservationModel(
                LinearMap.identity(n), new ObservationOperator.Square(0.05), full));
    AssimilationWindow window = window(setting, Dense.matrix(4, n, random).toArray2());
    WindowTrajectory at =
        new WindowTrajectory(window, WindowTrajectory.Guess.BACKGROUND)
            .moved(0.1, Dense.vector(window.controls(), random));
    double[] u = Dense.vector(window.controls(), random);
    double[] v = Dense.vector(window.controls(), random);

    WindowTrajectory.Residuals first = at.tangent(u);
    WindowTrajectory.Residuals second = at.tangent(v);
    double product = 0;
    for (int t = 0; t < first.noises().length; t++) {
      product += Vectors.dot(first.noises()[t], second.noises()[t]);
      product += Vectors.dot(first.misfits()[t], second.misfits()[t]);
    }
    assertThat(Vectors.dot(u, at.adjoint(second))).isCloseTo(product, withinPercentage(1e-9));
    assertThat(Vectors.dot(u, at.gradient()))
        .isCloseTo(
            (at.moved(1e-6, u).cost() - at.moved(-1e-6, u).cost()) / 2e-6, withinPercentage(1e-4));
  }

  /**
   * With B = 1 each time and no dynamics, a window of k new values has the mean (b + Σy)/(1 + k).
   */
  @Test
  void withoutReuseWindowsTakeEachObservationOnceAndSmoothEachCycleOnce() {
    Setting still = Setting.BASE.withNoise(0);
    Outcome<?> outcome = still.run(over(3, 2, still), Setting.series(1, 2, 3, 5, 7));

    assertThat(outcome.analysis(1).mean()).isEmpty();
    assertThat(outcome.analysis(3).mean()).isEmpty();
    assertThat(IntStream.of(2, 4, 5).mapToDouble(k -> outcome.analysis(k).mean()[0]).toArray())
        .containsExactly(new double[] {1, 3, 5}, within(1e-12));
    assertThat(Arrays.stream(outcome.smoothed()).filter(Double::isFinite).toArray())
        .containsExactly(new double[] {1, 3, 3, 5, 5}, within(1e-12));
  }
}
