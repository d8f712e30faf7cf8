package org.spindrift.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;

/** A sensor with a period must give what a plain sensor gives where no cut is in the way. */
class AnglesTest {
  private static final String HEADING =
      """
      model { type = linear, transition = 1, noise = 25 }
      prior { mean = 350, variance = 16 }
      sensors.compass { file = y.csv, variance = 9, withhold { from = 4, until = 5 } }
      methods {
        kalman { type = kalman, smooth = true }
        enkf { type = enkf, members = 300 }
        few { type = enkf, members = 2 }
        etkf { type = etkf, smooth = true }
        denkf.type = denkf
        letkf { type = letkf, localization.half-width = 1 }
        seek { type = seek, forgetting = 0.5 }
        particle.type = particle
        auxiliary { type = particle, proposal = auxiliary }
        block.type = block-particle
        nested { type = nested-smc, members = 30, inner = 10 }
      }
      """;

  private static final String WRAPPED =
      "time,y\n1,352\n2,359\n2,2\n3,6\n4,358\n5,-350\n6,95\n7,12\n";
  private static final String UNWRAPPED =
      "time,y\n1,352\n2,359\n2,362\n3,366\n4,358\n5,370\n6,455\n7,372\n";

  private static final List<String> QUERIES =
      List.of(
          "select mean, coalesce(variance, 0) from {states} order by method, stage, cycle,"
              + " component",
          "select coalesce(log_likelihood, 0), coalesce(innovation_mean, 0),"
              + " coalesce(innovation_ratio, 0), observations from {cycles} order by method, cycle",
          "select mean - value, coalesce(variance, 0) from {withheld} order by method, stage,"
              + " cycle",
          "select bias, rmse, coalesce(coverage, 0) from {skill} order by method, stage");

  @TempDir Path folder;

  private Duck run(String name, String text, String table, String... settings) {
    Duck result = CaseFolder.run(folder.resolve(name), text, table, settings).tables();
    assertThat(result.number("select sum(diverged) from {summary}")).isZero();
    return result;
  }

  private static void assertAlike(Duck angles, Duck plain) {
    for (String query : QUERIES) {
      assertThat(angles.numbers(query))
          .as(query)
          .isNotEmpty()
          .containsExactly(plain.numbers(query), within(1e-6));
    }
  }

  private Duck assertHeadingsAlike(String more) {
    Duck angles = run("angles", HEADING + more, WRAPPED, "sensors.compass.period=360");
    assertAlike(angles, run("plain", HEADING + more, UNWRAPPED));
    return angles;
  }

  @Test
  void aHeadingThatCrossesNorthIsFollowedAndOnlyItsOutlierIsRejected() {
    Duck result =
        assertHeadingsAlike(
            """
            sensors.compass.gate = 6
            methods.optimal { type = particle, proposal = optimal }
            methods.adapted { type = particle, proposal = fully-adapted }
            """);
    assertThat(
            result.numbers("select distinct value from {observations} where status = 'rejected'"))
        .containsExactly(95);
  }

  @Test
  void otherErrorLawsAndFourDVarGoTheShortWayToo() {
    assertHeadingsAlike("sensors.compass.distribution = laplace\nmethods.var.type = 4dvar");
  }

  @Test
  void learningFindsTheSameBiasAndVariance() {
    String text =
        """
        model { type = linear, transition = 1, noise = 4 }
        prior { mean = 350, variance = 16 }
        sensors.compass { file = y.csv, variance = 9, bias = 0 }
        methods.em { type = kalman, estimate { by = em, parameters = KEYS } }
        methods.search { type = kalman, estimate.parameters = KEYS }
        """
            .replace("KEYS", "[\"sensors.compass.variance\", \"sensors.compass.bias\"]");
    String query = "select value from {parameters} order by method, name";
    assertThat(run("angles", text, WRAPPED, "sensors.compass.period=360").numbers(query))
        .hasSize(4)
        .containsExactly(run("plain", text, UNWRAPPED).numbers(query), within(1e-2));
  }

  @Test
  void membersOnBothSidesOfTheCutOfAtan2AreNeighbours() {
    String text =
        """
        model { type = formula, states = [x, y], next { x = x, y = y }, noise = 0.1 }
        prior { mean = [-10, 0.1], variance = 1 }
        sensors.bearing { file = y.csv, variance = 0.01, withhold { from = 3, until = 4 } }
        methods {
          ekf.type = ekf
          enkf { type = enkf, members = 400 }
          etkf.type = etkf
          letkf { type = letkf, localization.half-width = 5 }
          seek.type = seek
          var.type = 4dvar
          free { type = free, members = 400 }
          particle.type = particle
          auxiliary { type = particle, proposal = auxiliary }
          block.type = block-particle
        }
        """;
    String table = "time,y\n1,%s\n2,%s\n2,%s\n3,%s\n4,%s\n";
    double half = Math.PI;
    String west = table.formatted(0.05 - half, half - 0.1, 0.02 - half, half - 0.03, 0.1 - half);
    String[] settings = {
      "sensors.bearing.formula=\"atan2(y, x)\"",
      "sensors.bearing.period=" + 2 * half,
      "execution=distributed"
    };
    assertAlike(
        run("angles", text, west, settings),
        run(
            "plain",
            text,
            table.formatted(0.05, -0.1, 0.02, -0.03, 0.1),
            "sensors.bearing.formula=\"atan2(-y, -x)\""));
  }

  @Test
  void readingsOnBothSidesOfNorthDoNotConfirmAVagueForecastOfSouth() {
    String text =
        """
        model { type = linear, transition = 1 }
        prior { mean = 180, variance = 1e8 }
        sensors.a { file = y.csv, columns = [a], variance = 4, period = 360 }
        sensors.b { file = y.csv, columns = [b], variance = 4, period = 360 }
        methods { kalman.type = kalman, etkf.type = etkf, var.type = 4dvar, last.type = persistence }
        """;
    Duck result = run("vague", text, "time,a,b\n1,359,3\n1,1,357\n");
    assertThat(
            result.numbers(
                "select mean - 360 * round(mean / 360) from {states} where stage = 'analysis'"))
        .containsExactly(new double[4], within(1e-4));
  }

  @Test
  void interpolationGoesTheShortWay() {
    String text =
        """
        model { type = linear, transition = 1, dimension = 3 }
        prior { mean = 0, variance = 1 }
        sensors.ends { file = y.csv, components = [0, 2], variance = 4, period = 360 }
        methods.line.type = interpolation
        """;
    Duck result = run("line", text, "time,a,b\n1,340,10\n");
    assertThat(
            result.number("select mean from {states} where stage = 'analysis' and component = 1"))
        .isEqualTo(355);
  }

  @Test
  void aRegimeEmitsAnglesAroundItsMean() {
    String text =
        """
        model { type = hmm, transition = [[1, 0], [0, 1]], means = [350, 40], variances = 400 }
        prior.mean = [0.5, 0.5]
        sensors.vane { file = y.csv, period = 360 }
        methods.exact.type = forward-backward
        """;
    // The misfits are 20 and -30.
    double odds = Math.exp((900 - 400) / 800.0);
    assertThat(CaseFolder.run(folder, text, "time,y\n1,10\n").moments("exact", "analysis", 1)[0])
        .isCloseTo(odds / (1 + odds), within(1e-12));
  }

  @Test
  void emLearnsTheMeanAngleOfARegime() {
    String text =
        """
        model { type = hmm, transition = [[1, 0], [0, 1]], means = [350, 180], variances = 100 }
        prior.mean = [1, 0]
        sensors.vane { file = y.csv, period = 360 }
        methods.exact { type = forward-backward, estimate { by = em, parameters = ["model.means"] } }
        """;
    Duck result = run("regime", text, "time,y\n1,355\n2,15\n3,8\n");
    assertThat(result.number("select max(value) from {parameters}")).isCloseTo(366, within(1e-4));
  }

  @Test
  void aHeadingJustPastNorthIsNoFarValue() {
    StringBuilder table = new StringBuilder("time,y\n");
    for (int time = 1; time <= 60; time++) {
      table.append(time).append(',').append(time == 30 ? 0.1 : 359 + time / 61.0).append('\n');
    }
    String text = HEADING.substring(0, HEADING.indexOf("methods")) + "methods.kalman.type = kalman";
    assertThat(CaseFolder.run(folder.resolve("plain"), text, table.toString()).cli().out())
        .contains("far outside");
    assertThat(
            CaseFolder.run(folder, text, table.toString(), "sensors.compass.period=360")
                .cli()
                .succeeded()
                .out())
        .doesNotContain("Warning");
  }

  @Test
  void aPeriodMustBePositive() {
    Cli run = CaseFolder.run(folder, HEADING, WRAPPED, "sensors.compass.period=0").cli();
    run.refused("sensors.compass.period");
  }
}
