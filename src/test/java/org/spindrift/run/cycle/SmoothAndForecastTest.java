package org.spindrift.run.cycle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;

class SmoothAndForecastTest {
  @TempDir Path folder;

  @Test
  void theNileHasTheSmoothedValuesOfStatsmodelsAndAForecastThatWidensByTheNoise() {
    Duck result = Cli.run("conf/nile.conf", folder, "forecast=3", "methods.var={type=4dvar}");
    String smoothed =
        " from {states} where stage = 'smoothed' and time in (1871, 1920, 1970) and method = ";

    assertThat(result.numbers("select mean, variance" + smoothed + "'kalman' order by time"))
        .containsExactly(
            new double[] {
              1111.220258, 4030.532767, 834.763259, 2326.756870, 798.370293, 4032.157942
            },
            within(1e-6));
    assertThat(result.numbers("select mean" + smoothed + "'var' order by time"))
        .containsExactly(new double[] {1111.220258, 834.763259, 798.370293}, within(1e-6));
    assertThat(
            result.numbers(
                "select cycle, mean from {states} where method = 'var' and stage = 'analysis'"))
        .containsExactly(new double[] {100, 798.370293}, within(1e-6));
    assertThat(
            result.numbers(
                "select time, mean, variance from {states} where method = 'kalman' and cycle in"
                    + " (101, 103) order by cycle"))
        .containsExactly(
            new double[] {
              1971, 798.370293, 4032.157942 + 1469.1, 1973, 798.370293, 4032.157942 + 3 * 1469.1
            },
            within(1e-6));
    assertThat(result.number("select max(cycle) from {cycles}")).isEqualTo(100);
  }

  @Test
  void aForecastOnDatesHasItsTimestampsAndItsOwnInterval() {
    Cli.write(folder.resolve("y.csv"), "time,y\n2020-02-27,1\n2020-02-28,2\n");
    Path file =
        Cli.write(
            folder.resolve("e.conf"),
            """
            model { type = linear-sde, noise = 1 }
            time-unit = 1 day
            prior { mean = 0, variance = 1 }
            sensors.s { file = y.csv, variance = 1 }
            methods.k { type = kalman, forecast { cycles = 2, interval = 1.5 } }
            """);

    assertThat(
            Cli.run(file, folder.resolve("out"))
                .numbers(
                    "select epoch(timestamp) / 86400 - 18319, variance from {states} where cycle >"
                        + " 2 order by cycle"))
        .containsExactly(new double[] {2.5, 0.6 + 1.5, 4, 0.6 + 3}, within(1e-12));
  }

  @Test
  void rowsAddedBeforeAResumeAreSmoothedIntoThePastAndTheForecastMovesOn() {
    Path file =
        Cli.write(
            folder.resolve("e.conf"),
            """
            model { type = linear, noise = 1 }
            prior { mean = 0, variance = 1 }
            sensors.s { file = y.csv, variance = 1 }
            methods.k { type = kalman, smooth = true, forecast = 1 }
            """);
    Cli.write(folder.resolve("y.csv"), "time,y\n0,1\n");
    Cli.run(file, folder.resolve("out"));
    Cli.write(folder.resolve("y.csv"), "time,y\n0,1\n1,2\n");
    Duck result = Cli.run(file, folder.resolve("out"), "--resume");

    assertThat(result.numbers("select mean from {states} where stage = 'smoothed' order by cycle"))
        .containsExactly(new double[] {0.8, 1.4}, within(1e-12));
    assertThat(result.numbers("select cycle from {states} where stage = 'forecast' order by cycle"))
        .containsExactly(1, 2, 3);
  }

  @Test
  void smoothersBeatTheirFiltersAndCheckpointsChangeNoBitOfThemOrOf4dVar() {
    Path file =
        Cli.write(
            folder.resolve("e.conf"),
            """
            model { type = lorenz63, noise = 0.02 }
            prior { mean = [1.5, -1.5, 25], variance = 2 }
            twin { cycles = 100, interval = 0.1 }
            sensors.all.variance = 2
            methods {
              ekf { type = ekf, smooth = true }
              etkf { type = etkf, smooth = true, lag = 5 }
              particle { type = particle, proposal = optimal, smooth = true, lag = 5 }
              weak { type = 4dvar, window = 6, shift = 2, background = 0.3 }
              once = ${methods.weak} { reuse = false }
              whole.type = 4dvar
            }
            """);
    Duck result = Cli.run(file, folder.resolve("whole"));

    double filtered = result.number("select mse from {summary} where method = 'ekf'");
    assertThat(result.numbers("select smoothed_mse from {summary} where method <> 'once'"))
        .hasSize(5);
    assertThat(result.number("select max(smoothed_mse) from {summary} where method <> 'once'"))
        .isLessThan(0.8 * filtered);
    assertThat(
            result.number(
                "select max(abs(s.truth - f.truth)) + abs(count(*) - 1800) from {states} s join"
                    + " {states} f using (method, cycle, component) where s.stage = 'smoothed' and"
                    + " f.stage = 'forecast'"))
        .isZero();
    Cli.run(file, folder.resolve("parts"), "checkpoint.cycles=23").assertSameAs(result);
  }

  @Test
  void cycled4dVarOnLorenz96ReachesThePublishedScore() {
    assertThat(Cli.run("conf/lorenz96-4dvar.conf", folder).numbers("select rmse from {summary}"))
        .containsExactly(new double[] {0.37, 0.37}, within(0.15 * 0.37));
  }

  @Test
  void aWindowThatDoesNotConvergeIsReported() {
    Cli said =
        Cli.of(
                "run",
                "conf/lorenz96-4dvar.conf",
                "--out",
                folder,
                Cli.flags("twin={cycles=5, burn-in=0}", "methods.overlapping.iterations=1"))
            .succeeded();

    assertThat(said.out())
        .contains("overlapping did not converge")
        .doesNotContain("single-use did not");
    assertThat(new Duck(folder).numbers("select unconverged from {summary} order by method"))
        .containsExactly(5, 0);
  }

  @Test
  void aParticleFilterOnAMarkovChainNearsForwardBackward() {
    Duck result =
        Cli.run(
            "conf/regimes.conf",
            folder,
            "reference=exact",
            "methods.p={type=particle, members=4000}");

    // Each of two probabilities has a sampling variance of at most 1/4 over the sample size.
    assertThat(result.number("select reference_mse from {summary} where method = 'p'"))
        .isLessThan(0.5 / 1000);
    assertThat(result.number("select max(log_likelihood) - min(log_likelihood) from {summary}"))
        .isLessThan(1);
    // The chain spends 0.05 / (0.05 + 0.1) of its time in the second regime.
    assertThat(result.number("select avg(truth) from {states} where component = 1"))
        .isCloseTo(1.0 / 3, within(0.2));
  }

  @Test
  void aForecastThatOverflowsEndsThereAndLeavesTheScores() {
    Duck result = Cli.run("conf/nile.conf", folder, "model.transition=1.5", "forecast=2000");

    assertThat(result.numbers("select diverged, count(log_likelihood) from {summary} group by all"))
        .containsExactly(0, 1);
    // The variance grows by 2.25 a cycle, from about 10^4 to the largest double.
    assertThat(result.number("select max(cycle) - 100 from {states}"))
        .isCloseTo(Math.log(1e304) / Math.log(2.25), within(3.0));
  }

  @Test
  void windowsAreCountedAndCanBeTheReference() {
    Duck result = Cli.run("conf/nile.conf", folder, "methods.var.type=4dvar", "reference=var");

    assertThat(result.number("select windows from {summary} where method = 'var'")).isOne();
    assertThat(result.number("select reference_mse from {summary} where method = 'kalman'"))
        .isLessThan(1e-12);
  }
}
