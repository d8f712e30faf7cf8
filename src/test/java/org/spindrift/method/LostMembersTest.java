package org.spindrift.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Duck;

class LostMembersTest {
  private static final String PARTICLES =
      """
      methods {
        particle { type = particle, members = 20000, smooth = true, jitter = 0.1 }
        sis { type = particle, members = 20000, resample-below = 0 }
        auxiliary { type = particle, members = 20000, proposal = auxiliary }
        block { type = block-particle, members = 20000, block-size = 1, smooth = true }
        tapered { type = block-particle, members = 20000, block-size = 1, localization.half-width = 0.5 }
        nested { type = nested-smc, members = 4000, inner = 5 }
        dac { type = dac-smc, members = 1000 }
      }
      """;

  private static final List<String> WEIGHTED =
      List.of("particle", "sis", "auxiliary", "block", "tapered", "nested", "dac");

  private static final String ENSEMBLES =
      """
      methods {
        enkf { type = enkf, members = 4000, smooth = true }
        etkf { type = etkf, members = 100, smooth = true }
        letkf { type = letkf, members = 100, localization.half-width = 1 }
      }
      """;

  /** A sixth of the prior is negative. */
  private static final String ROOT =
      """
      model { type = formula, states = [h, z], next { h = "sqrt(h)", z = z }, noise = 0.01 }
      prior { mean = 1, variance = 1, time = 0 }
      sensors.y { file = y.csv, components = [0], variance = 0.25 }
      """;

  private static final String LOGARITHM =
      """
      model { type = formula, states = [x, z], next { x = x, z = z }, noise = 0.5 }
      prior { mean = 1, variance = 0.5, time = 0 }
      sensors.y { file = y.csv, formula = "log(x)", variance = 1 }
      """;

  @TempDir Path folder;

  /** The mean of f(x) over x > 0, for x normal about 1 with variance 1, by the midpoint rule. */
  private static double mean(DoubleUnaryOperator f, DoubleUnaryOperator logLikelihood) {
    double sum = 0;
    double total = 0;
    for (int k = 0; k < 100_000; k++) {
      double x = (k + 0.5) * 1e-4;
      double weight = Math.exp(logLikelihood.applyAsDouble(x) - (x - 1) * (x - 1) / 2);
      sum += weight * f.applyAsDouble(x);
      total += weight;
    }
    return sum / total;
  }

  /** Four standard errors of a mean of so many draws with a deviation of at most 1. */
  private static Offset<Double> sampling(String method) {
    return within(
        4 / Math.sqrt(method.equals("dac") ? 1000 : method.equals("nested") ? 4000 : 10000));
  }

  @Test
  void particlesForWhichASensorHasNoValueGetNoWeight() {
    CaseFolder run = CaseFolder.run(folder, LOGARITHM + PARTICLES, "time,y\n1,0\n");
    double expected = mean(x -> x, x -> -Math.pow(Math.log(x), 2) / 2);
    for (String method : WEIGHTED) {
      assertThat(run.moments(method, "analysis", 1)[0])
          .as(method)
          .isCloseTo(expected, sampling(method));
      assertThat(run.warnings(method))
          .singleElement()
          .asString()
          .contains("no weight", "sensors.y.formula = 'log(x)'");
    }
    // P(x < 0) = 0.1587, and the count's standard error is 52.
    assertThat(run.tables().number("select count from {losses} where method = 'sis'"))
        .isCloseTo(3173, within(210.0));
  }

  @Test
  void particlesThatTheModelLosesSpoilNeitherForecastNorPredictionNorLikelihood() {
    String more =
        "sensors.y.gate = 5\n"
            + "methods.optimal { type = particle, members = 20000, proposal = optimal }";
    CaseFolder run = CaseFolder.run(folder, ROOT + PARTICLES + more, "time,y\n1,1.5\n");
    DoubleUnaryOperator logKernel = x -> -Math.pow(Math.sqrt(x) - 1.5, 2) / (2 * 0.26);
    double kernel = mean(x -> Math.exp(logKernel.applyAsDouble(x)), x -> 0);
    double logLikelihood = Math.log(0.841345 * kernel / Math.sqrt(2 * Math.PI * 0.26));
    for (String method : Stream.concat(WEIGHTED.stream(), Stream.of("optimal")).toList()) {
      assertThat(run.moments(method, "forecast", 1)[0])
          .as(method)
          .isCloseTo(mean(Math::sqrt, x -> 0), sampling(method));
      assertThat(
              run.tables()
                  .number("select log_likelihood from {summary} where method = '" + method + "'"))
          .as(method)
          .isCloseTo(logLikelihood, sampling(method));
      assertThat(run.warnings(method))
          .singleElement()
          .asString()
          .contains("model.next.h = 'sqrt(h)'")
          .doesNotContain("next.z");
    }
  }

  @Test
  void ensemblesReplaceTheMembersThatHaveNoValue() {
    CaseFolder run =
        CaseFolder.run(
            folder,
            ROOT + ENSEMBLES + "methods.free { type = free, members = 4000 }",
            "time,y\n1,1.5\n");
    for (String method : List.of("enkf", "etkf", "letkf", "free")) {
      // The root's deviation is under 0.4.
      double error = 4 * 0.4 / Math.sqrt(method.endsWith("etkf") ? 80 : 3000);
      assertThat(run.moments(method, "forecast", 1)[0])
          .as(method)
          .isCloseTo(mean(Math::sqrt, x -> 0), within(error));
      assertThat(run.warnings(method))
          .singleElement()
          .asString()
          .contains("replaced", "model.next.h");
    }
  }

  @Test
  void aValueThatTooFewMembersCanPredictIsLeftOut() {
    String more = "prior.mean = -9\nsensors.plain { file = y.csv, components = [1], variance = 1 }";
    CaseFolder run = CaseFolder.run(folder, LOGARITHM + ENSEMBLES + more, "time,y\n1,-8\n");
    assertThat(run.warnings("etkf")).singleElement().asString().contains("left out 1 ", "log(x)");
    assertThat(
            run.tables()
                .column("select status from {observations} where method = 'etkf' order by sensor"))
        .containsExactly("used", "left-out");
    assertThat(
            run.tables()
                .number(
                    "select mean from {states} where method = 'enkf' and stage = 'analysis' and"
                        + " component = 1"))
        .isCloseTo(-8.5, within(0.1));
  }

  @Test
  void aRunThatLosesEveryMemberNamesTheFormula() {
    CaseFolder model =
        CaseFolder.run(
            folder.resolve("model"),
            ROOT + PARTICLES + ENSEMBLES,
            "time,y\n1,1\n",
            "prior.mean=-9");
    assertThat(model.tables().column("select reason from {divergences}"))
        .hasSize(10)
        .allSatisfy(reason -> assertThat(reason).asString().contains("model.next.h"));
    assertThat(model.warnings("particle")).singleElement().asString().contains("sqrt(h)");
    CaseFolder sensor =
        CaseFolder.run(
            folder.resolve("sensor"), LOGARITHM + PARTICLES, "time,y\n1,1\n", "prior.mean=-9");
    assertThat(sensor.tables().column("select reason from {divergences}"))
        .hasSize(7)
        .allSatisfy(reason -> assertThat(reason).asString().contains("log(x)"));
  }

  @Test
  void aMethodWithoutMembersNamesTheFormulaToo() {
    String more = "prior.mean = -9\nmethods { ekf.type = ekf, var.type = 4dvar }";
    CaseFolder model = CaseFolder.run(folder.resolve("model"), ROOT + more, "time,y\n1,1\n");
    CaseFolder sensor = CaseFolder.run(folder.resolve("sensor"), LOGARITHM + more, "time,y\n1,1\n");
    for (String method : List.of("ekf", "var")) {
      assertThat(model.warnings(method)).singleElement().asString().contains("diverged", "sqrt(h)");
      assertThat(sensor.warnings(method)).singleElement().asString().contains("diverged", "log(x)");
    }
  }

  @Test
  void aForecastThatRunsOutOfMembersSaysSo() {
    String more =
        "model.next.h = \"sqrt(h) - 1\"\n"
            + "prior.mean = 9\n"
            + "forecast = 6\n"
            + "methods.particle.type = particle";
    CaseFolder run = CaseFolder.run(folder, ROOT + more, "time,y\n1,2\n", "methods.ekf.type=ekf");
    assertThat(run.warnings("ekf")).singleElement().asString().contains("ended", "model.next.h");
    assertThat(run.warnings("particle"))
        .anySatisfy(warning -> assertThat(warning).contains("ended its forecast", "model.next.h"));
  }

  @Test
  void theLossesAreTheSameInBothExecutionsAndNoScoreIsSpoilt() {
    String text =
        (ROOT + PARTICLES + ENSEMBLES).replaceAll("members = [0-9]+000", "members = 300")
            + """
            model.noise = 0.3
            sensors.log { file = y.csv, formula = "log(z)", variance = 1, withhold { from = 2, until = 3 } }
            output.members = [2]
            """;
    String table = "time,y\n1,0.5\n2,0.7\n3,0.2\n";
    Duck tasks = CaseFolder.run(folder.resolve("tasks"), text, table, "execution=tasks").tables();
    CaseFolder.run(
            folder.resolve("spark"), text, table, "execution=distributed", "checkpoint.cycles=2")
        .tables()
        .assertSameAs(tasks);
    assertThat(tasks.number("select count(distinct method) from {losses}")).isEqualTo(10);
    assertThat(
            tasks.number(
                "select count(*) from {skill} where isfinite(rmse) and stage != 'smoothed'"))
        .isEqualTo(20);
    assertThat(tasks.number("select count(*) - count(value) from {members}")).isZero();
    assertThat(
            tasks.number(
                "select max(abs(total - 1)) from (select sum(weight) as total from {members} group"
                    + " by method, stage, component)"))
        .isLessThan(1e-9);
  }
}
