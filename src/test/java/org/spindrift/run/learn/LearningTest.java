package org.spindrift.run.learn;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.RealData;

class LearningTest {
  @TempDir Path folder;

  private Duck run(String text, String... settings) {
    return Cli.run(Cli.write(folder.resolve("e.conf"), text), folder.resolve("out"), settings);
  }

  private static double[] learnt(Duck result, String method) {
    return result.numbers(
        "select value from {parameters} where method = '" + method + "' order by name");
  }

  private static void assertNeverFalls(Duck result) {
    assertThat(
            result.number(
                "select min(gain) from (select log_likelihood - lag(log_likelihood) over (partition"
                    + " by method order by iteration) gain from {iterations})"))
        .isNotNegative();
  }

  /** Newton's method on the Kalman likelihood shares nothing with EM's steps. */
  private static void assertEmFindsTheMaximum(Duck result) {
    assertNeverFalls(result);
    assertThat(result.column("select converged from {parameters}")).containsOnly(true);
    assertThat(
            result.number(
                "select max(abs(a.value - b.value) / b.stderr) from {parameters} a join"
                    + " {parameters} b using (name) where a.method = 'em' and b.method = 'direct'"))
        .isLessThan(0.01);
  }

  @Test
  void oneStepOfEmOnTheBaseCaseIsExact() {
    Cli.write(folder.resolve("y.csv"), "time,y\n0,1\n1,2\n");
    Duck result =
        run(
            """
            model { type = linear, noise = 1 }
            prior { mean = 0, variance = 1 }
            sensors.s { file = y.csv, variance = 1 }
            methods.k.type = kalman
            methods.k.estimate { parameters = ["model.noise", "sensors.s.variance"], by = em, iterations = 1 }
            """);

    assertThat(learnt(result, "k")).containsExactly(new double[] {0.96, 0.7}, within(1e-12));
    assertThat(result.number("select log_likelihood from {iterations} where iteration = 0"))
        .isCloseTo(-3.342596, within(1e-6));
    assertThat(result.column("select converged from {parameters}")).containsOnly(false);
  }

  @Test
  void theNilesVariancesAreThoseOfStatsmodelsAndTheFilterThenRunsWithThem() {
    Duck result = Cli.run("conf/nile-learn.conf", folder);

    for (String method : List.of("kalman", "direct")) {
      assertThat(learnt(result, method))
          .containsExactly(new double[] {1468.5, 15099.7}, within(0.1));
    }
    assertThat(result.numbers("select log_likelihood from {summary}"))
        .containsExactly(new double[] {-641.585578, -641.585578}, within(1e-6));
    assertNeverFalls(result);
  }

  /** For n values of a constant, the mean has the error √(r/n) and the variance r√(2/n). */
  @Test
  void standardErrorsAreThoseOfANormalSample() {
    Cli.write(folder.resolve("y.csv"), "time,y\n1,1\n2,4\n3,2\n4,7\n5,6\n6,4\n");
    Duck result =
        run(
            """
            model { type = linear }
            prior { mean = 0, variance = 0 }
            sensors.s { file = y.csv, variance = 1 }
            methods.em { type = kalman, estimate { parameters = ["sensors.s.bias", "sensors.s.variance"], by = em } }
            methods.direct = ${methods.em} { estimate.by = likelihood }
            """);
    double r = 26.0 / 6;

    for (String method : List.of("em", "direct")) {
      assertThat(
              result.numbers(
                  "select value, stderr from {parameters} where method = '"
                      + method
                      + "' order by name"))
          .containsExactly(
              new double[] {4, Math.sqrt(r / 6), r, r * Math.sqrt(2.0 / 6)}, within(1e-3));
    }
  }

  @Test
  @Tag("real-data")
  void theTwoSeaTemperatureSensorsHaveTheVariancesOfASeparateFilter() {
    Duck result =
        run(
            """
            model { type = linear-sde, drift = 0, noise = 0.5 }
            time-unit = 1 day
            prior { mean = 13, variance = 4 }
            sensors.buoy { file = "%s", columns = [wtmp], variance = 0.01 }
            sensors.satellite { file = "%s", columns = [analysed_sst], variance = 0.2 }
            methods.em.type = kalman
            methods.em.estimate { parameters = ["model.noise", "sensors.buoy.variance", "sensors.satellite.variance"], by = em }
            methods.direct = ${methods.em} { estimate.by = likelihood }
            """
                .formatted(
                    RealData.file("buoy-46259/buoy.csv"), RealData.file("buoy-46259/sst.csv")));

    for (String method : List.of("em", "direct")) {
      double[] values = learnt(result, method);
      assertThat(new double[] {values[0], 100 * values[1], values[2]})
          .containsExactly(new double[] {0.26301, 0.02464, 0.22384}, within(1e-5));
    }
    assertThat(result.numbers("select log_likelihood from {summary}"))
        .containsExactly(new double[] {11490.543, 11490.543}, within(1e-3));
    assertNeverFalls(result);
  }

  /** Three values of two drifting components, at uneven times and with gaps in the rows. */
  private void writePatchyRows() {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder("time,a,b,c\n");
    double[] x = {0, 0};
    for (int time = 0; time < 450; time++) {
      double shared = random.nextGaussian();
      x =
          new double[] {
            0.7 * x[0] + 0.2 * x[1] + 0.5 + shared,
            -0.1 * x[0] + 0.8 * x[1] + 0.4 * shared + random.nextGaussian()
          };
      double error = 0.6 * random.nextGaussian();
      double[] y = {
        x[0] + error,
        x[1] + error + 0.6 * random.nextGaussian(),
        x[0] + 1 + 0.7 * random.nextGaussian()
      };
      if (random.nextInt(4) > 0) {
        rows.append(time);
        Arrays.stream(y)
            .forEach(value -> rows.append(',').append(random.nextInt(5) == 0 ? "" : value));
        rows.append('\n');
      }
    }
    Cli.write(folder.resolve("y.csv"), rows.toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          type=linear, transition=[[0.5,0],[0,0.5]], noise=[[1,0],[0,1]], offset=[0,0] | transition, offset, noise | [1, 1] | 0
          type=linear, transition=[0.5, 0.5], coupling=0.1, noise=1 | transition, offset, noise | [[1,0],[0,1]] | 0
          type=linear, transition=0.5, noise=[1, 1] | transition, noise | 1 | [0, 0]
          type=linear, transition=0.5, noise=1, noise-at=observation | transition, noise | [[1,0.2],[0.2,1]] | 0
          type=linear-sde, drift=[-0.5, -0.5], noise=1 | drift, offset, noise | 1 | 0
          """)
  void emFindsTheMaximumForEveryFormOfKeyOverUnevenTimesAndGaps(
      String model, String keys, String variance, String bias) {
    writePatchyRows();
    String own =
        Stream.of(keys.split(", ")).map(key -> "\"model." + key + "\"").collect(joining(","));

    assertEmFindsTheMaximum(
        run(
            """
            model { %s }
            prior { mean = [0, 0], variance = 4 }
            sensors.pair { file = y.csv, columns = [a, b], variance = %s, bias = %s }
            sensors.lone { file = y.csv, columns = [c], components = [0], variance = 1 }
            methods.em { type = kalman, estimate.by = em }
            methods.em.estimate.parameters = [%s, "sensors.pair.variance", "sensors.pair.bias", "sensors.lone.variance"]
            methods.direct = ${methods.em} { estimate.by = likelihood }
            """
                .formatted(model, variance, bias, own)));
  }

  @Test
  void lorenz96sForcingIsRecoveredFromAWrongStart() {
    Duck result =
        run(
            """
            model { type = lorenz96, dimension = 20, forcing = 6.5 }
            prior { mean = 8, variance = 1, spin-up = 10 }
            twin { cycles = 300, model.forcing = 8 }
            sensors.all.variance = 1
            methods.likelihood { type = etkf, members = 24, inflation = 1.05, estimate.parameters = ["model.forcing"] }
            methods.riding = ${methods.likelihood} { inflation = 1.02, estimate { by = ensemble, variance = 2 } }
            methods.perturbed = ${methods.riding} { type = enkf, members = 200 }
            """);

    assertThat(result.numbers("select value from {parameters}"))
        .containsExactly(new double[] {8, 8, 8}, within(0.02 * 8));
    assertThat(result.number("select max(component) from {states}")).isEqualTo(19);
    assertThat(result.number("select count(*) from {parameter_states}")).isEqualTo(2 * 300);
  }

  @Test
  void theParticleAndEnsembleLikelihoodsPeakWithinAStandardErrorOfTheKalmanOne() {
    Duck result =
        Cli.run(
            "conf/nile-learn.conf",
            folder,
            "methods.kalman=null",
            "methods.direct=null",
            "methods.p={type=particle, members=3000, proposal=optimal,"
                + " estimate.parameters=[model.noise, sensors.gauge.variance]}",
            "methods.e={type=enkf, members=3000, estimate.parameters=[model.noise,"
                + " sensors.gauge.variance]}");

    for (String method : List.of("p", "e")) {
      assertThat(learnt(result, method)[0]).isCloseTo(1468.5, within(1280.0));
      assertThat(learnt(result, method)[1]).isCloseTo(15099.7, within(3146.0));
    }
  }

  @Test
  void aChainsProbabilitiesStayProbabilitiesAndComeNearTheTrueOnes() {
    Duck result =
        Cli.run(
            "conf/regimes.conf",
            folder,
            "twin={trajectories=4, model.transition=[[0.9, 0.1], [0.3, 0.7]]}",
            "methods.exact.estimate.parameters=[model.transition, model.variances]");

    assertThat(result.column("select name from {parameters} order by name"))
        .containsExactly(
            "model.transition[0][1]",
            "model.transition[1][0]",
            "model.variances[0]",
            "model.variances[1]");
    double[] errors = result.numbers("select stderr from {parameters} order by name");
    double[] truths = {0.1, 0.3, 1, 4};
    for (int k = 0; k < truths.length; k++) {
      assertThat(errors[k]).isLessThan(truths[k] / 4);
      assertThat(learnt(result, "exact")[k]).isCloseTo(truths[k], within(4 * errors[k]));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          estimate.parameters=[model.nois] | no value to start from
          estimate.parameters=[model.type] | not a number
          estimate.parameters=[model.dimension] | cannot be learnt
          estimate.parameters=[] | a list of different keys
          estimate {parameters=[prior.mean], by=em} | em cannot learn
          estimate {parameters=[model.noise], variance=1} | unless by = ensemble
          estimate {parameters=[model.transition], by=ensemble, variance=1} | only for particle and the ensemble Kalman filters
          type=enkf, estimate {parameters=[model.noise], by=ensemble, variance=1} | can be appended to the state
          type=4dvar, estimate.parameters=[model.noise] | this method gives none
          type=4dvar, shift=2 | set window
          type=forward-backward | needs model.type = hmm
          smooth=null, lag=3 | unless smooth = true
          reference=kalmann | did you mean kalman
          forecast {cycles=2, interval=0.5} | not a multiple
          """)
  void aRequestThatCannotBeMetIsRefusedWithItsCause(String keys, String cause) {
    Cli.of("check", "conf/nile.conf", Cli.flags("methods.kalman={" + keys + "}")).refused(cause);
  }

  @Test
  void emDoesNotRestAtATinyVarianceThatIsNoMaximum() {
    Duck result =
        Cli.run("conf/nile-learn.conf", folder, "model.noise=1000", "sensors.gauge.variance=0.001");

    assertThat(learnt(result, "kalman"))
        .containsExactly(new double[] {1468.5, 15099.7}, within(0.1));
  }

  @Test
  void repeatsOfOneTruthAreNoMoreEvidence() {
    Duck result =
        Cli.run(
            "conf/study-convergence.conf",
            folder,
            "sweep={}",
            "sweep.twin.trajectories=[1, 9]",
            "twin.cycles=50",
            "methods={}",
            "methods.kalman={type=kalman, estimate.parameters=[model.noise]}");

    double[] errors = result.numbers("select stderr from {parameters}");
    assertThat(errors).hasSize(2).containsOnly(errors[0]);
  }

  @Test
  void whatWouldBeLearntWronglyIsRefused() {
    Cli.of("check", "conf/nile-learn.conf", "--set=sensors.gauge.gate=5")
        .refused("beside a sensor's gate");
    Cli.of(
            "check",
            "conf/regimes.conf",
            Cli.flags("prior.mean=[0.5, 0.5]", "methods.exact.estimate.parameters=[prior.mean]"))
        .refused("cannot be learnt");
    Cli.of(
            "check",
            "conf/lorenz63-formula.conf",
            Cli.flags(
                "sensors.light={formula=\"x + rho\", variance=1}",
                "methods={}",
                "methods.e={type=enkf, estimate {parameters=[model.parameters.rho], by=ensemble,"
                    + " variance=1}}"))
        .refused("a sensor's formula reads");
  }
}
