package org.spindrift.model.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;

/** A store that collects rain holds its integral, which is found by hand. */
class HeldForcingTest {
  private static final String STORE =
      "type = formula, states = [s], rates.s = rain, dt = 1, forcing.rain.file = u.csv";
  private static final String FORECASTS =
      "select mean from {states} where stage = 'forecast' order by cycle";

  @TempDir Path folder;

  private Duck run(String model, String rain, String times, String... settings) {
    Cli.write(folder.resolve("u.csv"), "time,rain\n" + rain.replace(' ', '\n'));
    Cli.write(folder.resolve("y.csv"), "time,y\n" + times.replace(" ", ",0\n") + ",0\n");
    String rest =
        """
        prior { mean = 0, variance = 0 }
        sensors.y { file = y.csv, variance = 1 }
        methods.m.type = ekf
        """;
    Path file = Cli.write(folder.resolve("e.conf"), "model { " + model + " }\n" + rest);
    return Cli.run(file, folder.resolve("out"), settings);
  }

  @ParameterizedTest
  @CsvSource({"rk4, kalman", "euler, kalman", "rk4, particle", "euler, free", "rk4, 4dvar"})
  void jumpsInsideAStepAndAtItsEndGiveTheExactIntegral(String integrator, String method) {
    Duck result =
        run(
            STORE,
            "0,0 0.25,4 0.5,0 1,6 2.5,2 3,100",
            "0 1 2 3",
            "model.integrator=" + integrator,
            "methods.m.type=" + method);
    assertThat(result.numbers(FORECASTS))
        .containsExactly(new double[] {0, 1, 7, 11}, within(1e-12));
  }

  /** s′ = −rain × s decays by exp(−∫rain), and its variance by the square of that. */
  @Test
  void theTangentFollowsTheJumpsToo() {
    Duck result =
        run(
            STORE,
            "0,0 0.33,1 0.61,0 1,9",
            "1",
            "model={rates.s=\"-rain * s\", dt=0.1}",
            "prior={mean=1, variance=1, time=0}");
    assertThat(result.numbers("select mean, variance from {states} where stage = 'forecast'"))
        .containsExactly(new double[] {Math.exp(-0.28), Math.exp(-0.56)}, within(1e-6));
  }

  @Test
  void anInterpolatedForcingBesideAHeldOneIsStillReadAtEachStage() {
    Cli.write(folder.resolve("ramp.csv"), "time,v\n0,0\n2,2\n");
    Duck result =
        run(
            STORE,
            "0,0 0.5,2 2,0",
            "0 1",
            "model.rates.s=\"rain * ramp\"",
            "model.forcing.ramp={file=ramp.csv, between=interpolate}");
    assertThat(result.numbers(FORECASTS)).containsExactly(new double[] {0, 0.75}, within(1e-12));
  }

  /** The third step begins at 0.666666…, and its row is written as 0.66667. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        STORE,
        "type = formula, states = [s], next.s = \"s + rain / 3\", forcing.rain.file = u.csv"
      })
  void aRowThatMissesAStepByRoundingBelongsToIt(String model) {
    Duck result = run(model, "0,0 0.33333,3 0.66667,6 1,100", "0 1", "model.dt=" + 1.0 / 3);
    assertThat(result.numbers(FORECASTS)).containsExactly(new double[] {0, 3}, within(1e-12));
  }

  @Test
  void soDoesTheRowOfALinearModel() {
    Duck result =
        run(
            "type = linear, offset.file = u.csv",
            "0,0 0.33333,3 0.66667,6 1,100",
            "0 1",
            "model.dt=" + 1.0 / 3);
    assertThat(result.numbers(FORECASTS)).containsExactly(0, 9);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "if(t >= 1, 6, 0) * (t < 2)",
        "if(t > 1, 6, 0) * (t <= 2)",
        "6 * mod(floor(t), 2)"
      })
  void aSwitchThatIsWrittenInTheFormulaActsAtItsOwnTime(String rate) {
    Duck result = run(STORE, "0,0 3,0", "0 1 2 3", "model.rates.s=\"" + rate + "\"");
    assertThat(result.numbers(FORECASTS)).containsExactly(new double[] {0, 0, 6, 6}, within(1e-9));
  }

  /** The last row is at time 3, and a held one lasts until 4. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 3 | forecast=3 | ends at time 4, and the forecast goes on to 12
          0 1 3 | methods.m.forecast=1 |
          0 1 3 | methods.m.forecast=2 | ends at time 4, and the forecast goes on to 5
          0 1 3 | model.forcing.rain.between=interpolate |
          0 4 | model.forcing.rain.outside=hold |
          0 5 | model.forcing.rain.outside=hold | ends at time 4, and the run goes on to 5
          """)
  void goingPastTheEndOfAForcingIsWarnedOf(String times, String setting, @Nullable String warning) {
    List<String> warnings =
        run(STORE, "0,1 2,1 3,1", times, setting).manifest().getStringList("warnings");
    assertThat(warnings)
        .hasSize(warning == null ? 0 : 1)
        .allSatisfy(
            text -> assertThat(text).contains("model.forcing.rain.file " + warning, "u.csv"));
  }

  /** The store is empty at time 0.5, and owes nothing when the rain comes. */
  @Test
  void boundsHoldBetweenSubsteps() {
    Duck result = run(STORE, "0,-4 0.5,2 1,0", "0 1", "model.bounds.lower=0");
    assertThat(result.numbers(FORECASTS)).containsExactly(new double[] {0, 1}, within(1e-12));
  }
}
