package org.spindrift.model.builtin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.Cli;
import org.spindrift.experiment.ExperimentFolder;
import org.spindrift.math.Timeline;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Transition;

class TimeVaryingTest {
  private static final String LINEAR =
      """
      model { type = linear, noise = 1 }
      prior { mean = 0, variance = 1 }
      sensors.y { file = y.csv, time = t, columns = [y], variance = 1 }
      methods.kalman { type = kalman, smooth = true }
      """;
  private static final String FORCED =
      """
      model { type = formula, states = [x], next.x = u }
      model.forcing.u { file = u.csv, time = t, columns = [u] }
      prior { mean = 0, variance = 0 }
      twin { cycles = 6 }
      sensors.y { variance = 1 }
      methods.kalman.type = kalman
      """;
  private static final String TABLE = "={file=v.csv, time=t, columns=[v]}";

  @TempDir Path folder;

  private double[] means(String stage, String seen, String table, String... settings) {
    Cli.write(folder.resolve("y.csv"), "t,y\n" + seen);
    Cli.write(folder.resolve("v.csv"), "t,v\n" + table);
    return Cli.run(new ExperimentFolder(folder).file(LINEAR), folder.resolve("out"), settings)
        .numbers("select mean from {states} where stage = '" + stage + "' order by cycle");
  }

  @Test
  void aRowOfNoiseGovernsTheStepThatBeginsAtItsTime() {
    assertThat(means("analysis", "1,0\n2,0\n3,10\n", "1,1\n2,100\n", "model.noise" + TABLE)[2])
        .isCloseTo(2515.0 / 254, within(1e-13));
  }

  @Test
  void theSmootherIsNotOffByAStep() {
    assertThat(means("smoothed", "1,NA\n2,NA\n3,47\n", "1,2\n2,3\n", "model.transition" + TABLE))
        .containsExactly(new double[] {6, 15, 46}, within(1e-12));
  }

  /** Without noise this is a regression: Σhy / (1 + Σh²). */
  @Test
  void aSensorsMatrixIsTheRowAtTheTimeOfTheObservation() {
    assertThat(
            means(
                "analysis",
                "1,5\n2,NA\n3,6\n",
                "1,2\n2,9\n3,3\n",
                "sensors.y.matrix" + TABLE,
                "model.noise=0"))
        .containsExactly(new double[] {2, 2, 2}, within(1e-13));
  }

  /** F Q₁ Fᵀ + Q₂, with F = [[1, 1], [0, 1]], Q₁ = I and Q₂ = diag(2, 3). */
  @Test
  void noisesWithinAGapAreCarriedToItsEnd() {
    Cli.write(folder.resolve("y.csv"), "t,y\n1,0\n3,0\n");
    Cli.write(folder.resolve("v.csv"), "t,a,b\n1,1,1\n2,2,3\n");
    String table = "={file=v.csv, time=t, columns=[a, b]}";
    Transition way =
        new ExperimentFolder(folder)
            .read(
                LINEAR,
                "model.transition=[[1, 1], [0, 1]]",
                "model.noise" + table,
                "model.offset" + table,
                "sensors.y.components=[0]")
            .model()
            .transition(1, 2);
    Normal end = KalmanFilter.forecast(new Normal(new double[2], Covariance.isotropic(2, 0)), way);
    assertThat(end.mean()).containsExactly(4, 4);
    assertThat(end.variance().dense()[0]).containsExactly(new double[] {4, 1}, within(1e-14));
    assertThat(end.variance().dense()[1]).containsExactly(new double[] {1, 4}, within(1e-14));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "gaps=skip # 0 0 0 0 8 8",
        "gaps=1 # 0 0 1 1 8 8",
        "gaps=skip, between=interpolate, outside=hold # 0 2 4 6 8 8"
      })
  void forcingIsHeldOrInterpolated(String keys, String expected) {
    Cli.write(folder.resolve("u.csv"), "t,u\n0,0\n2,NA\n4,8\n");
    Dynamics map =
        new ExperimentFolder(folder)
            .read(FORCED, "model.forcing.u={" + keys + "}")
            .problem()
            .typical()
            .dynamics();
    double[] found = new double[6];
    for (int time = 0; time < found.length; time++) {
      double[][] rows = {{0}};
      map.stepper(Dynamics.Layout.STATE).step(rows, time);
      found[time] = rows[0][0];
    }
    assertThat(found)
        .containsExactly(Stream.of(expected.split(" ")).mapToDouble(Double::parseDouble).toArray());
  }

  @Test
  void aStepThatRoundsShortOfARowStillGetsIt() {
    Timeline timeline = new Timeline(new double[] {0.7, 0.8});
    assertThat(0.7 + 0.1).isLessThan(0.8);
    assertThat(timeline.row(0.7 + 0.1)).isEqualTo(1);
    assertThat(timeline.row(0.7999)).isZero();
  }

  @Test
  void gapsShortTablesAndBadValuesAreRefused() {
    ExperimentFolder written = new ExperimentFolder(folder);
    Cli.write(folder.resolve("u.csv"), "t,u\n0,0\n2,NA\n4,8\n");
    written.refuses(FORCED, "seed=1", "model.forcing.u.gaps is refuse, and a value is missing at");
    written.refuses(
        FORCED,
        "model.forcing.u.gaps=0 & twin.cycles=7",
        "covers the times 0 to 6, and the run needs 0 to 7");
    written.refuses(FORCED, "model.forcing.u.gaps=0 & prior.time=-1", "the run needs -1 to 5");
    Cli.write(folder.resolve("y.csv"), "t,y\n1,0\n2,1.5\n");
    Cli.write(folder.resolve("v.csv"), "t,v,w\n1,1,1\n2,-1,1\n");
    written.refuses(LINEAR, "model.noise" + TABLE, "model.noise has a negative variance");
    written.refuses(
        LINEAR, "model.offset={file=v.csv, time=t, columns=[v, w]}", "gives 2 columns; choose one");
    written.refuses(
        LINEAR, "sensors.y={distribution=poisson, variance=null}", "1.5 at time 2 is no count");
  }
}
