package org.spindrift.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;

class TablesTest {
  private static final String TWIN =
      """
      model { type = linear, transition = 0.8, noise = 1, dimension = 2 }
      prior { mean = 0, variance = 1 }
      twin { trajectories = 40, cycles = 30, burn-in = 10 }
      sensors.all.variance = 1
      methods { kalman.type = kalman, free { type = free, members = 9 }, pf { type = particle, members = 50 } }
      bound = true
      """;

  @TempDir Path folder;

  private Duck run(String text, String... settings) {
    return Cli.run(Cli.write(folder.resolve("e.conf"), text), folder.resolve("out"), settings);
  }

  @Test
  void theSummaryIsTheCyclesAfterTheBurnInAndTheCyclesAreTheStates() {
    Duck result = run(TWIN);
    assertThat(result.numbers("select mse, rmse, spread, crps from {summary} order by method"))
        .containsExactly(
            result.numbers(
                "select avg(squared_error), avg(sqrt(squared_error / 2)), avg(spread), avg(crps)"
                    + " from {cycles} where cycle > 10 group by method order by method"),
            within(1e-12));
    assertThat(result.numbers("select mse_stderr from {summary} order by method"))
        .containsExactly(
            result.numbers(
                "select stddev(e) / sqrt(40) from (select method, avg(squared_error) e from"
                    + " {cycles} where cycle > 10 group by method, trajectory) group by method"
                    + " order by method"),
            within(1e-12));
    assertThat(
            result.numbers("select squared_error from {cycles} order by method, trajectory, cycle"))
        .containsExactly(
            result.numbers(
                "select sum((mean - truth) ^ 2) from {states} where stage = 'analysis' group by"
                    + " method, trajectory, cycle order by method, trajectory, cycle"),
            within(1e-12));
    assertThat(result.number("select distinct bound from {summary}"))
        .isCloseTo(result.number("select avg(trace) from {bound} where cycle > 10"), within(1e-12));
    assertThat(result.number("select count(distinct truth) from {states}")).isEqualTo(40 * 30 * 2);
    assertThat(result.column("select distinct method from {cycles} where ess is not null"))
        .containsExactly("pf");
    assertThat(result.manifest().getInt("format_version")).isEqualTo(2);
    assertThat(result.manifest().getDouble("experiment.model.transition")).isEqualTo(0.8);
  }

  @Test
  void anExactFilterHasAFlatRankHistogramAndInnovationsOfTheExpectedSize() {
    Duck result = run(TWIN, "twin.trajectories=400", "model.transition=0");
    // Without memory, the 16,000 ranks are independent: each bin is binomial.
    assertThat(Arrays.stream(result.numbers("select count from {ranks} where method = 'kalman'")))
        .hasSize(20)
        .allSatisfy(count -> assertThat(count).isCloseTo(800, within(4.5 * Math.sqrt(760))));
    assertThat(Arrays.stream(result.numbers("select count from {ranks} where method = 'free'")))
        .hasSize(10)
        .allSatisfy(count -> assertThat(count).isCloseTo(1600, within(4.5 * Math.sqrt(1440))));
    assertThat(
            result.numbers(
                "select avg(innovation_mean), avg(innovation_ratio), avg(innovation_rms ^ 2) / 2"
                    + " from {cycles} where method = 'kalman'"))
        .containsExactly(new double[] {0, 1, 1}, within(0.04));
  }

  @Test
  void everyMethodTakesSeveralSensorsIrregularDatesAndGaps() {
    Cli.write(
        folder.resolve("a.csv"),
        "when,u,v\n2020-01-01,1,2\n2020-01-01T12:00:00Z,NA,1\n2020-01-04 00:00,,-99\n");
    Cli.write(folder.resolve("b.csv"), "time,u\n2020-01-05T02:00+02:00,3\n2020-01-01T12:00Z,0\n");
    Duck result =
        run(
            """
            model { type = linear-sde, dimension = 2, noise = 1 }
            time-unit = 1 day
            prior { mean = 0, variance = 1 }
            sensors.a { file = a.csv, time = when, missing = [-99], variance = 1 }
            sensors.b { file = b.csv, components = [0], variance = 1 }
            methods { kalman.type = kalman, ekf.type = ekf, enkf { type = enkf, members = 20000 }, etkf { type = etkf, members = 400 } }
            methods.letkf { type = letkf, members = 400, localization.half-width = 0.4 }
            methods.particle { type = particle, members = 20000 }
            """);
    assertThat(
            result.numbers(
                "select time, observations, epoch(timestamp) - 1577836800 from {cycles} where"
                    + " method = 'kalman' order by cycle"))
        .containsExactly(0, 2, 0, 0.5, 2, 43_200, 3, 0, 259_200, 4, 1, 345_600);
    // By hand: u is 1/2, 1/4, then 1/4 + 4/5 (3 - 1/4); v is 1 throughout.
    String last =
        "select mean, variance from {states} where stage = 'analysis' and cycle = 4 and method ="
            + " '%s' order by component";
    double[] exact = {2.45, 0.8, 1, 4};
    Map.of("kalman", 1e-12, "ekf", 1e-12, "enkf", 0.2, "particle", 0.25, "etkf", 1.2, "letkf", 1.2)
        .forEach(
            (method, error) ->
                assertThat(result.numbers(last.formatted(method)))
                    .as(method)
                    .containsExactly(exact, within(error)));
  }

  @Test
  void modelsWithTheirOwnObservationLawNeedNoVarianceOrPrior() {
    Duck result =
        run(
            "model { type = growth, noise = 0.2 }, twin { cycles = 50, trajectories = 20 },"
                + " sensors.y {}, methods { pf.type = particle, free.type = free }, bound = true");
    double[] errors = result.numbers("select bound, mse from {summary} order by mse");
    assertThat(errors[0]).isPositive().isLessThan(errors[1]);
    assertThat(result.column("select method from {summary} order by mse"))
        .containsExactly("pf", "free");
  }

  @Test
  void showPrintsWhatRunDidAndKeepsNamesTextInASpreadsheet() {
    Duck result = run(TWIN, "methods={}", "methods={\"=1+2,x\" {type=kalman}}");
    assertThat(Cli.of("show", result.folder()).succeeded().out()).contains("mse_stderr", "=1+2,x");
    List<String> csv =
        Cli.of("show", result.folder(), "--table", "cycles", "--csv")
            .succeeded()
            .out()
            .lines()
            .toList();
    assertThat(csv).hasSize(1201);
    assertThat(csv.get(1))
        .startsWith(
            "0,\"'=1+2,x\",0,1,1.0,"
                + result.number(
                    "select squared_error from {cycles} where trajectory = 0 and cycle = 1")
                + ",");
    assertThat(Cli.of("show", result.folder(), "--table", "cycles").out())
        .contains("1,000 more rows");
    Cli.of("show", result.folder(), "--table", "../x").refused("has no table", "summary");
    Cli.of("show", folder).refused("is not a result");
  }

  @Test
  void checkAndListPrintThePlanAndTheKeysAndWriteNothing() {
    assertThat(Cli.of("check", "conf/lorenz63.conf").succeeded().out())
        .contains("model.dt = 0.005", "1,200 runs", "of memory", "output.states = first");
    assertThat(Cli.of("list").succeeded().out())
        .contains("model.type = lorenz96", "methods.NAME.type = letkf")
        .containsPattern("resample-below +0.5");
  }
}
