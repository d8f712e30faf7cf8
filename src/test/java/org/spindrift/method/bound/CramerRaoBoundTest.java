package org.spindrift.method.bound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.spindrift.math.Dense.assertClose;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.math.Dense;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.LinearSystem;
import org.spindrift.method.Setting;
import org.spindrift.model.FieldDynamics;
import org.spindrift.model.Integrator;
import org.spindrift.model.Model;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.SteppedModel;
import org.spindrift.model.Transition;
import org.spindrift.model.builtin.Growth;
import org.spindrift.model.builtin.Lorenz63;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.ObservationOperator;
import org.spindrift.observation.VolatilityObservationModel;

class CramerRaoBoundTest {
  private static final double DT = 0.01;
  private static final int STEPS = 4;
  private static final SimpleMatrix Q =
      new SimpleMatrix(new double[][] {{2, 0.5, 0}, {0.5, 1, 0.2}, {0, 0.2, 3}});
  private static final SimpleMatrix R = new SimpleMatrix(new double[][] {{1, 0.3}, {0.3, 2}});
  private static final SimpleMatrix H = new SimpleMatrix(new double[][] {{1, 0, 0}, {0, 0.5, 1}});

  /** The values serve only to say which are missing. */
  private record Plan(Setting setting, double[][] values, IntFunction<Transition> transitions)
      implements TrueModel {
    Plan(Setting setting, double[][] values) {
      this(setting, values, setting::transition);
    }

    @Override
    public long seed() {
      return 1;
    }

    /** Three blocks, of two sizes. */
    @Override
    public int trajectories() {
      return 37;
    }

    @Override
    public int cycles() {
      return values.length;
    }

    @Override
    public Normal prior() {
      return setting.prior();
    }

    @Override
    public Transition transition(int cycle) {
      return transitions.apply(cycle);
    }

    @Override
    public ObservationModel observationModel(int cycle) {
      return Setting.present(setting.observationModel(), values[cycle - 1]).model();
    }

    double[] traces(int threads) {
      return CramerRaoBound.traces(this, setting.problem(), new MemoryWorkspace(threads));
    }
  }

  @Test
  void theBaseCaseHasItsExactBound() {
    assertThat(new Plan(Setting.BASE, Setting.series(1, 2)).traces(1))
        .containsExactly(new double[] {0.5, 0.6}, within(1e-14));
  }

  @Property(seed = "1", tries = 100)
  void onLinearModelsItIsTheKalmanCovariance(
      @ForAll long seed,
      @ForAll Dense.Shape p,
      @ForAll Dense.Shape q,
      @ForAll Dense.Shape r,
      @ForAll ModelNoise.At at) {
    Random random = new Random(seed);
    LinearSystem system = LinearSystem.random(random, p, q, r, at);
    double[][] values = LinearSystem.patchyValues(random);
    double[] expected =
        system.solve(values).covariances().stream().mapToDouble(SimpleMatrix::trace).toArray();

    assertClose(new Plan(system.setting(), values).traces(1), new SimpleMatrix(expected), 1e-9);
  }

  @ParameterizedTest
  @CsvSource({"STEP, false", "STEP, true", "OBSERVATION, false", "OBSERVATION, true"})
  void onLorenz63ItIsTheInformationFormRecursion(ModelNoise.At at, boolean squared) {
    Plan plan = lorenz(at, squared);

    assertClose(plan.traces(1), new SimpleMatrix(tichavsky(plan, at, squared)), 1e-9);
    assertThat(plan.traces(3)).isEqualTo(plan.traces(1));
  }

  /** J′ = 1/(Q + 1/J) + ½, from J = 1 + ½. */
  @Test
  void eachReturnAddsOneHalfToTheInformation() {
    Setting setting =
        Setting.BASE.with(
            new VolatilityObservationModel(LinearMap.identity(1), 0.6, Covariance.diagonal(1)));

    assertThat(new Plan(setting, Setting.series(0, 0, Setting.MISSING)).traces(1))
        .containsExactly(new double[] {2.0 / 3, 10.0 / 11, 21.0 / 11}, within(1e-13));
  }

  @Test
  void aCycleWithoutStepsKeepsTheBoundOfANonlinearModel() {
    Setting setting = Setting.BASE.with(Setting.discrete(new Growth(), Covariance.diagonal(1)));

    Plan plan =
        new Plan(setting, Setting.series(0, 0), cycle -> setting.model().transition(0, 1e-12));

    assertThat(plan.traces(1)).containsExactly(new double[] {1.0 / 2, 1.0 / 3}, within(1e-14));
  }

  @Property(seed = "1", tries = 50)
  void seeingAnExactValueAgainDoesNotLowerTheBound(@ForAll long seed) {
    LinearMap view = LinearMap.of(Dense.matrix(1, 3, new Random(seed)).toArray2());
    Setting setting =
        Setting.walk(
                Covariance.isotropic(3, 1), Covariance.isotropic(3, 0), Covariance.isotropic(3, 0))
            .with(GaussianObservationModel.linear(view, Covariance.diagonal(0)));

    assertThat(new Plan(setting, Setting.series(0, 0, 0)).traces(1))
        .containsExactly(new double[] {2, 2, 2}, within(1e-12));
  }

  @Test
  void theBoundIsNotANumberOnceATruthBlowsUp() {
    Covariance unit = Covariance.isotropic(3, 1);
    Setting unstable =
        Setting.walk(unit, unit, unit)
            .with(
                Setting.discrete(
                    new FieldDynamics(new Lorenz63(10, 28, 8.0 / 3), Integrator.EULER, 1), unit));

    double[] traces = new Plan(unstable, new double[30][3]).traces(1);

    assertThat(traces[0]).isCloseTo(1.5, within(1e-14));
    assertThat(traces[29]).isNaN();
  }

  private static Plan lorenz(ModelNoise.At at, boolean squared) {
    Model model =
        new SteppedModel(
            new FieldDynamics(new Lorenz63(10, 28, 8.0 / 3), Integrator.EULER, DT),
            DT,
            new ModelNoise(Covariance.checked(Q.toArray2()), STEPS * DT, at));
    ObservationModel observationModel =
        new GaussianObservationModel(
            LinearMap.of(H.toArray2()),
            squared ? new ObservationOperator.Square(0.05) : new ObservationOperator.Direct(),
            Covariance.checked(R.toArray2()));
    Normal prior = new Normal(new double[] {1.5, -1.5, 25}, Covariance.isotropic(3, 4));
    return new Plan(
        new Setting(prior, model, observationModel),
        new double[8][2],
        cycle -> model.transition(0, STEPS * DT));
  }

  /** J′ = Q⁻¹ − Q⁻¹E[F](J + E[FᵀQ⁻¹F])⁻¹E[Fᵀ]Q⁻¹ at each noise, plus E[HᵀR⁻¹H] at each value. */
  private static double[] tichavsky(Plan plan, ModelNoise.At at, boolean squared) {
    int count = plan.trajectories();
    int legs = at == ModelNoise.At.STEP ? STEPS : 1;
    SimpleMatrix precision = Q.divide(legs).invert();
    SimpleMatrix information = SimpleMatrix.identity(3).divide(4);
    double[][] truths = new double[count][];
    Arrays.setAll(truths, t -> plan.prior().draw(plan.truthStream(t, 0)));
    double[] traces = new double[plan.cycles()];
    for (int k = 0; k < traces.length; k++) {
      int cycle = k + 1;
      List<RandomStream> streams =
          IntStream.range(0, count).mapToObj(t -> plan.truthStream(t, cycle)).toList();
      for (int leg = 0; leg < legs; leg++) {
        SimpleMatrix d11 = new SimpleMatrix(3, 3);
        SimpleMatrix d21 = new SimpleMatrix(3, 3);
        for (int t = 0; t < count; t++) {
          SimpleMatrix f = euler(truths[t], STEPS / legs);
          plan.transition(cycle).noise().perturb(truths[t], streams.get(t));
          d11 = d11.plus(f.transpose().mult(precision).mult(f).divide(count));
          d21 = d21.minus(precision.mult(f).divide(count));
        }
        information = precision.minus(d21.mult(information.plus(d11).solve(d21.transpose())));
      }
      for (double[] truth : truths) {
        SimpleMatrix h = squared ? H.mult(new SimpleMatrix(truth)).scale(0.1).diag().mult(H) : H;
        information = information.plus(h.transpose().mult(R.solve(h)).divide(count));
      }
      traces[k] = information.invert().trace();
    }
    return traces;
  }

  /** Moves the state by Euler steps of Lorenz-63, and returns their Jacobian. */
  private static SimpleMatrix euler(double[] state, int steps) {
    SimpleMatrix jacobian = SimpleMatrix.identity(3);
    for (int step = 0; step < steps; step++) {
      double x = state[0];
      double y = state[1];
      double z = state[2];
      SimpleMatrix slopes =
          new SimpleMatrix(new double[][] {{-10, 10, 0}, {28 - z, -1, -x}, {y, x, -8.0 / 3}});
      jacobian = jacobian.plus(slopes.mult(jacobian).scale(DT));
      state[0] += DT * 10 * (y - x);
      state[1] += DT * (28 * x - y - x * z);
      state[2] += DT * (x * y - 8 * z / 3);
    }
    return jacobian;
  }
}
