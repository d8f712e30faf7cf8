package org.spindrift.run.cycle;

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

/** Gates and withheld values see the sensor applied to the whole belief. */
class PredictedReadingTest {
  /** Two constants, of which the sum is read at times 1 and 2, and withheld at time 1. */
  private static final String SUM =
      """
      model { type = linear, transition = 1, dimension = 2, noise = 0 }
      prior { mean = 0, variance = 100 }
      sensors.used { file = y.csv, columns = [a], matrix = [[1, 1]], variance = 1 }
      sensors.held { file = y.csv, columns = [b], matrix = [[1, 1]], variance = 1, withhold = true }
      """;

  @TempDir Path folder;

  private Duck run(String table, String experiment, String... settings) {
    Cli.write(folder.resolve("y.csv"), table);
    return Cli.run(
        Cli.write(folder.resolve("e.conf"), experiment),
        folder.resolve("out" + settings.length),
        settings);
  }

  /** The sum has the variance 200 at first, then 200/201, then 200/401; the error adds 1. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          type = kalman; 1e-9
          type = ekf; 1e-9
          type = etkf, members = 5; 1e-9
          type = letkf, members = 5, localization.half-width = 1e9; 1e-6
          type = enkf, members = 20000; 0.04
          type = enkf, members = 600, relaxation = 1e-9; 0.2
          type = particle, members = 200000; 0.04
          type = particle, members = 20000, proposal = optimal; 0.04
          type = block-particle, members = 200000, block-size = 2; 0.04
          """)
  void aWithheldSumHasTheVarianceOfTheSumAtEveryStage(String method, double accuracy) {
    Duck result =
        run("time,a,b\n1,3,13\n2,3,\n", SUM + "methods.m { smooth = true, " + method + " }");

    double[] expected = {200.0 / 201 + 1, 201, 200.0 / 401 + 1};
    double[] found = result.numbers("select variance from {withheld} order by stage");
    for (int stage = 0; stage < expected.length; stage++) {
      assertThat(found[stage]).isCloseTo(expected[stage], withinPercentage(100 * accuracy));
    }
  }

  @Test
  void seeksPredictionHasTheCovarianceOfItsModes() {
    assertThat(
            run("time,a,b\n1,3,13\n", SUM + "methods.m { type = seek, forgetting = 0.5 }")
                .numbers("select variance from {withheld} order by stage"))
        .containsExactly(new double[] {400.0 / 401 + 1, 401}, within(1e-9));
  }

  /** After the first reading the sum is 3 ± 1.4, though each component is still known to ± 7. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "type = kalman",
        "type = etkf",
        "type = seek",
        "type = enkf, members = 500",
        "type = particle, members = 20000"
      })
  void aGateRejectsASumThatItsComponentsSpreadsWouldAllow(String method) {
    Duck result =
        run(
            "time,a,b\n1,3,\n2,15,\n3,4,4\n",
            SUM + "sensors.used.gate = 4\nmethods.m { " + method + " }");

    assertThat(
            result.column("select status from {observations} where sensor = 'used' order by time"))
        .containsExactly("used", "rejected", "used");
  }

  /** exp(x) of a standard normal x has the mean √e and the variance (e − 1)e. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          type = ekf; 1e-9
          type = seek; 1e-9
          type = free, members = 400000; 0.05
          type = enkf, members = 400000; 0.05
          type = particle, members = 400000; 0.05
          type = block-particle, members = 400000; 0.05
          """)
  void aNonlinearReadingHasTheMeanOfTheFunctionAndNotTheFunctionOfTheMean(
      String method, double accuracy) {
    Duck result =
        run(
            "time,a,b\n1,0,1\n",
            """
            model { type = linear, transition = 1 }
            prior { mean = 0, variance = 1 }
            sensors.used { file = y.csv, columns = [a], variance = 1 }
            sensors.held { file = y.csv, columns = [b], formula = ["exp(x)"], variance = 0.5, bias = 2, withhold = true }
            methods.m { %s }
            """
                .formatted(method));

    double[] found =
        result.numbers("select mean, variance from {withheld} where stage = 'forecast'");
    assertThat(found[0]).isCloseTo(Math.sqrt(Math.E) + 2, withinPercentage(100 * accuracy));
    assertThat(found[1]).isCloseTo((Math.E - 1) * Math.E + 0.5, withinPercentage(100 * accuracy));
  }

  @Test
  void predictingChangesNoEstimateAndHasTheSameBitsOnSpark() {
    String experiment =
        """
        model { type = lorenz96, dimension = 600, noise = 0.1, noise-at = observation }
        prior { mean = 8, variance = 1 }
        sensors.used { file = y.csv, columns = [a], components = [599], variance = 1 }
        methods {
          enkf { type = enkf, members = 300, smooth = true, lag = 1 }
          letkf { type = letkf, members = 8, smooth = true, lag = 1, localization.half-width = 3 }
          seek { type = seek, rank = 4 }
          particle { type = particle, members = 300, smooth = true, lag = 1 }
          block { type = block-particle, members = 40, smooth = true, lag = 1 }
          dac { type = dac-smc, members = 8 }
        }
        """;
    String table = "time,a,b\n0,8,7\n0.05,9,8\n0.1,7,8\n";
    String held =
        "sensors.held={file=y.csv, columns=[b], components=[598], variance=1, withhold=true}";
    Duck plain = run(table, experiment);
    Duck checked = run(table, experiment, held, "sensors.used.gate=50");

    String states = "select mean, variance from {states} order by method, stage, cycle, component";
    assertThat(checked.numbers(states)).isEqualTo(plain.numbers(states));
    run(table, experiment, held, "sensors.used.gate=50", "execution=distributed", "partitions=2")
        .assertSameAs(checked);
  }
}
