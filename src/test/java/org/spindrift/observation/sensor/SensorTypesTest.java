package org.spindrift.observation.sensor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.experiment.ExperimentFolder;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.math.statistics.Moments;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.NormalQuadrature;
import org.spindrift.observation.ObservationModel;

class SensorTypesTest {
  private static final String LORENZ =
      """
      model { type = lorenz63, noise = 0.1 }
      prior { mean = [1, 2, 20], variance = 1 }
      twin { cycles = 5 }
      sensors.a { components = [0], variance = 1 }
      methods.m { type = particle, members = 50 }
      """;
  private static final double[] STATE = {1, 2, 3};

  @TempDir Path folder;

  private ObservationModel sensor(String... overrides) {
    return new ExperimentFolder(folder).read(LORENZ, overrides).observationModel();
  }

  private static double logDensity(ObservationModel sensor, double[] state, double... values) {
    double[] logs = new double[1];
    sensor.addLogDensity(values, Rows.transpose(new double[][] {state}), logs);
    return logs[0];
  }

  @Test
  void theEkfLinearisesAFormulaAtItsForecast() {
    Cli.write(folder.resolve("y.csv"), "t,y\n0,NA\n1,5\n");
    Path file =
        new ExperimentFolder(folder)
            .file(
                """
                model { type = formula, states = [x], next.x = "2 * x" }
                prior { mean = 1, variance = 0.25 }
                sensors.y { file = y.csv, time = t, columns = [y], formula = ["x^2"], variance = 1 }
                methods.ekf.type = ekf
                """);
    assertThat(
            Cli.run(file, folder.resolve("out"))
                .numbers(
                    "select mean, variance from {states} where cycle = 2 and stage = 'analysis'"))
        .containsExactly(new double[] {38.0 / 17, 1.0 / 17}, within(1e-14));
  }

  @Test
  void normalSensorsOfAnyKindCombineSelectAndWiden() {
    GaussianObservationModel all =
        (GaussianObservationModel)
            sensor(
                    "sensors.a.components=null",
                    "sensors.b={formula=[\"x * z\", \"y + t\"], scale=[2, 1], variance=1}")
                .at(10);
    assertThat(all.isLinear()).isFalse();
    assertThat(all.predict(STATE)).containsExactly(1, 2, 3, 6, 12);
    assertThat(all.select(new int[] {4, 0, 3}).jacobian(STATE).dense())
        .isDeepEqualTo(new double[][] {{0, 1, 0}, {1, 0, 0}, {6, 0, 2}});
    assertThat(all.select(new int[] {0, 2}).isLinear()).isTrue();
    assertThat(all.select(new int[0]).predict(STATE)).isEmpty();
    assertThat(all.with(all.matrix().widened(1), all.noise()).predict(new double[] {1, 2, 3, 9}))
        .containsExactly(1, 2, 3, 6, 12);
  }

  @Test
  void aPlainCombinationAndAScaleStayLinear() {
    ObservationModel all =
        sensor(
            "sensors.a.scale=3",
            "sensors.b={formula=\"(x - z) / 2\", variance=1}",
            "methods.m.proposal=optimal");
    assertThat(all.isLinear()).isTrue();
    assertThat(all.matrix().dense()).isDeepEqualTo(new double[][] {{3, 0, 0}, {0.5, 0, -0.5}});
  }

  @Test
  void anIndexedFormulaNeedsOnlyTheRowsThatItReads() {
    ObservationModel all =
        sensor(
            "model={type=lorenz96, dimension=6}",
            "prior.mean=0",
            "sensors.a={components=null, every=2, formula=\"x[i] * x[i - 1]\"}");
    assertThat(((GaussianObservationModel) all).predict(new double[] {1, 2, 3, 4, 5, 6}))
        .containsExactly(6, 6, 20);
    ObservationModel last = all.select(new int[] {2});
    assertThat(last.matrix().dense()[0]).containsExactly(0, 0, 0, 1, 1, 0);
    double[] logs = new double[1];
    last.addLogDensity(new double[] {21}, new double[][] {null, null, null, {4}, {5}, null}, logs);
    assertThat(logs[0]).isCloseTo(-0.5 - 0.5 * Math.log(2 * Math.PI), within(1e-14));
  }

  /** With variance 2: t₄ itself, with density ⅜(1 + u²/4)^−5/2, and Laplace's ½e^−|u|. */
  @Test
  void mixedSensorsHaveTheProductOfTheirDensities() {
    ObservationModel all =
        sensor(
            "sensors.a={distribution=student, degrees-of-freedom=4, variance=2}",
            "sensors.b={components=[1], distribution=laplace, variance=2}",
            "sensors.c={formula=\"y * z / 2\", distribution=poisson}",
            "sensors.d={components=[2], variance=1}");
    double student = Math.log(3.0 / 8 * Math.pow(2, -2.5));
    double laplace = Math.log(0.5) - 3;
    double poisson = Math.log(81.0 / 24) - 3;
    double normal = -0.5 * Math.log(2 * Math.PI);
    assertThat(logDensity(all, STATE, 3, -1, 4, 3))
        .isCloseTo(student + laplace + poisson + normal, within(1e-13));
    assertThat(logDensity(all.select(new int[] {1, 2}), STATE, -1, 4))
        .isCloseTo(laplace + poisson, within(1e-13));
    assertThat(all.select(new int[] {3}).isLinear()).isTrue();
    assertThat(all.select(new int[0]).size()).isZero();
    ObservationModel wider =
        all.with(all.matrix(), Covariance.diagonal(2, 8, 1, 1)).select(new int[] {1});
    assertThat(logDensity(wider, STATE, 0)).isCloseTo(Math.log(0.25) - 1, within(1e-14));
    Moments expected = NormalQuadrature.predict(all, STATE, new double[][] {{1}, {0}, {0}});
    assertThat(expected.mean()).containsExactly(1, 2, 3, 3);
    assertThat(expected.variance()).containsExactly(new double[] {3, 2, 3, 1}, within(1e-14));
    assertThat(logDensity(all.select(new int[] {2}), new double[] {0, -1, 1}, 0))
        .isCloseTo(0, within(1e-14));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "distribution=student, degrees-of-freedom=9, variance=3",
        "distribution=laplace, variance=3",
        "distribution=poisson, variance=null"
      })
  void drawsHaveTheVarianceAndTheInformationThatAreClaimed(String keys) {
    ObservationModel sensor = sensor("sensors.a={components=[2], " + keys + "}");
    RandomStream random = Draws.of(1, 0, 0).stream(Draws.Purpose.OBSERVATION, 0);
    int count = 50_000;
    double[] means = new double[3];
    for (int k = 0; k < count; k++) {
      double value = sensor.draw(STATE, random)[0];
      double score =
          (logDensity(sensor, new double[] {1, 2, 3 + 1e-6}, value)
                  - logDensity(sensor, STATE, value))
              / 1e-6;
      Vectors.addScaled(
          means, 1.0 / count, new double[] {value, (value - 3) * (value - 3), score * score});
    }
    assertThat(means[0]).isCloseTo(3, within(0.04));
    assertThat(means[1]).isCloseTo(3, withinPercentage(5));
    assertThat(means[2])
        .isCloseTo(Math.pow(sensor.informationRoot(STATE)[0][2], 2), withinPercentage(4));
  }

  @Test
  void aChainsSensorsCombineAndSelect() {
    ObservationModel all =
        sensor(
            "model={}",
            "model={type=hmm, transition=[[0.5, 0.5], [0.5, 0.5]], means=[0, 3], variances=[1, 2]}",
            "prior={}",
            "sensors.b.variance=2");
    assertThat(logDensity(all.select(new int[] {1}), new double[] {0, 1}, 5))
        .isCloseTo(-0.5 * Math.log(8 * Math.PI) - 0.5, within(1e-14));
    assertThat(logDensity(all, new double[] {0, 1}, 3, 3))
        .isCloseTo(-0.5 * Math.log(6 * Math.PI * 8 * Math.PI), within(1e-14));
  }

  @Test
  void mixedSensorsRunUnderAParticleFilterWithTheBound() {
    Duck result =
        Cli.run(
            new ExperimentFolder(folder).file(LORENZ),
            folder.resolve("out"),
            "bound=true",
            "twin={trajectories=20, interval=0.1}",
            "methods.m.members=500",
            "sensors.a.distribution=laplace",
            "sensors.b={formula=\"z^2\", distribution=poisson}",
            "methods.free.type=free");
    assertThat(result.number("select mse from {summary} where method = 'm'"))
        .isBetween(
            0.5 * result.number("select max(bound) from {summary}"),
            0.5 * result.number("select mse from {summary} where method = 'free'"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          sensors.a.period=-1 # period
          sensors.a.distribution=student # degrees-of-freedom is missing
          sensors.a={distribution=student, degrees-of-freedom=2} # a number above 2
          sensors.a.degrees-of-freedom=4 # has no use without distribution = student
          sensors.a.distribution=poisson # sensors.a.variance has no use for counts
          sensors.b={components=[0, 1], distribution=laplace, variance=[[2, 1], [1, 2]]} # only normal errors can be correlated
          sensors.b={formula=[x, w], variance=1} # sensors.b.formula number 2, at character 1: 'w' is not a known name
          sensors.b={formula=t, variance=1} # does not depend on the state
          sensors.a.formula=x # chooses values of i, which no formula here has
          sensors.b={formula=x, matrix=[1, 0, 0]} # cannot stand beside matrix
          """)
  void aFaultIsNamedByItsKey(String override, String message) {
    new ExperimentFolder(folder).refuses(LORENZ, override, message);
  }
}
