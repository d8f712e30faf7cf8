package org.spindrift.run.cycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.Cli;
import org.spindrift.Duck;

/** What the cycle loop does to values before a method sees them. */
class WithholdingTest {
  private static final String BASE =
      """
      model { type = linear, noise = 1 }
      prior { mean = 0, variance = 1 }
      sensors.s { file = y.csv, columns = [y], variance = 1 }
      methods.k { type = kalman, smooth = true }
      """;

  @TempDir Path folder;

  private Duck run(String rows, String... settings) {
    Cli.write(folder.resolve("y.csv"), rows);
    return Cli.run(Cli.write(folder.resolve("e.conf"), BASE), folder.resolve("out"), settings);
  }

  private static double[] means(Duck result) {
    return result.numbers(
        "select mean from {states} where stage = 'analysis' and method = 'k' order by trajectory,"
            + " cycle");
  }

  @Test
  void aBiasIsTakenOffTheValues() {
    Duck result = run("time,y\n0,11\n1,12\n", "sensors.s.bias=10");

    assertThat(means(result)).containsExactly(new double[] {0.5, 1.4}, within(1e-12));
    assertThat(result.numbers("select value from {observations} order by cycle"))
        .containsExactly(11, 12);
  }

  /**
   * After the first value the next is expected at 0.5 with the variance 2.5, so 3σ ends at 5.24.
   */
  @ParameterizedTest
  @CsvSource({"5.2, 0, 3.32", "5.3, 1, 0.5", "1e200, 1, 0.5"})
  void theGateRejectsAndLogsWhatLiesBeyondIt(double value, int rejected, double mean) {
    Duck result =
        run(
            "time,y\n0,1\n1," + value + "\n",
            "sensors.s={gate=3, not-missing=[1e200]}",
            "methods.p={type=particle, members=200000}");

    assertThat(means(result)[1]).isCloseTo(mean, within(1e-12));
    assertThat(result.numbers("select rejected, diverged from {summary}"))
        .containsExactly(rejected, 0, rejected, 0);
    assertThat(
            result.number(
                "select count(*) from {observations} where status = 'rejected' and cycle = 2"))
        .isEqualTo(2 * rejected);
  }

  @Test
  void aWithheldSensorChangesNothingAndIsScoredAtEveryStage() {
    Duck result =
        run(
            "time,y,w\n0,1,4\n1,2,2\n",
            "sensors.w={file=y.csv, columns=[w], variance=0.1, bias=1, withhold=true}");

    assertThat(means(result)).containsExactly(new double[] {0.5, 1.4}, within(1e-12));
    // Less its bias it saw 3 and 1; the smoothed means are 0.8 and 1.4, with variances 0.4 and 0.6.
    assertThat(
            result.numbers(
                "select count, bias, rmse, coverage from {skill} where stage = 'smoothed'"))
        .containsExactly(new double[] {2, -0.9, Math.sqrt(2.5), 0.5}, within(1e-12));
    assertThat(
            result.numbers("select mean, variance from {withheld} where cycle = 2 order by stage"))
        .containsExactly(new double[] {2.4, 0.7, 1.5, 1.6, 2.4, 0.7}, within(1e-12));
  }

  @Test
  void aValuesOwnVarianceTakesThePlaceOfItsSensors() {
    assertThat(means(run("time,y,r\n0,1,3\n1,2,1\n", "sensors.s.error-variance=r")))
        .containsExactly(new double[] {0.25, 0.25 + 1.75 * 1.75 / 2.75}, within(1e-12));
  }

  @Test
  void groupsAreIndependentSeriesWithTheirOwnTimes() {
    Duck result = run("time,station,y\n0,a,1\n7,b,4\n1,a,2\n", "group-by=station", "forecast=1");

    assertThat(means(result)).containsExactly(new double[] {0.5, 1.4, 2}, within(1e-12));
    assertThat(
            result.numbers(
                "select time from {states} where group_name = 'b' and stage = 'forecast' order by"
                    + " time"))
        .containsExactly(7, 8);
    assertThat(result.number("select log_likelihood from {summary}"))
        .isCloseTo(-3.342596 - 0.5 * Math.log(4 * Math.PI) - 4, within(1e-6));
  }

  @Test
  void everyMethodThatTakesBoundsKeepsWithinThem() {
    Duck result =
        run(
            "time,y\n0,-3\n1,-3\n2,9\n",
            "model.bounds={lower=0, upper=1}",
            "output.members=all",
            "methods={k.type=ekf, enkf {type=enkf, smooth=true}, etkf {type=etkf, smooth=true},"
                + " p.type=particle, b.type=block-particle, free.type=free}");

    assertThat(result.numbers("select min(value), max(value) from {members}"))
        .containsExactly(0, 1);
    assertThat(result.numbers("select min(mean), max(mean) from {states}"))
        .containsExactly(new double[] {0, 1}, within(1e-12));
  }

  @Test
  void aClippedForecastTeachesTheSmootherNothing() {
    Duck result =
        run("time,y\n0,2\n1,\n2,\n", "methods.k.type=ekf", "model={offset=-3, bounds.lower=0}");

    assertThat(result.numbers("select mean from {states} where stage = 'smoothed' order by cycle"))
        .containsExactly(new double[] {1, 0, 0}, within(1e-12));
  }
}
