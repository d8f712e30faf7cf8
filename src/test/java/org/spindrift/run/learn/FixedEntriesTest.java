package org.spindrift.run.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.Cli;
import org.spindrift.Duck;

/**
 * Learning some entries of a key. The expected values maximise the joint density of all the
 * readings, built whole in NumPy, by SciPy's Nelder-Mead.
 */
class FixedEntriesTest {
  private static final String CHAIN =
      """
      model { type = hmm, transition = [[0.8, 0.2, 0], [0, 0.8, 0.2], [0, 0, 1]], means = [1, 2, 5], variances = [1, 1, 1] }
      prior.mean = [1, 0, 0]
      sensors.y { file = y.csv, columns = [z] }
      methods.k.type = forward-backward
      """;

  private static final String LINEAR =
      """
      model.type = linear
      prior { mean = 0, variance = 100 }
      sensors.y.file = y.csv
      methods.k.type = kalman
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeReadings() {
    StringBuilder rows = new StringBuilder("time,a,b,c,z\n");
    for (int t = 1; t <= 40; t++) {
      double a = rounded(0.05 * t * t / 4 + 2 * Math.sin(t * 0.7) + Math.cos(t * t));
      double b = rounded(3 * Math.sin(t * 0.4) + Math.sin(t * t * 0.3));
      double c = rounded(a * 0.5 + Math.cos(t * t * 0.9) + Math.sin(t));
      double z = rounded((t <= 12 ? 0 : t <= 27 ? 3 : 6) + 1.3 * Math.sin(t * t * 0.37));
      rows.append("%d,%s,%s,%s,%s\n".formatted(t, a, b, c, z));
    }
    Cli.write(folder.resolve("y.csv"), rows.toString());
  }

  private static double rounded(double value) {
    return Math.rint(100 * value) / 100;
  }

  private Path file(String text) {
    return Cli.write(folder.resolve("e.conf"), text);
  }

  /** {@code expected} has NAME=VALUE for each row of the table. */
  private void assertBothSearchesFind(
      String text, String names, String expected, double logLikelihood) {
    String both =
        "methods.k.estimate.parameters = [%s]\nmethods.em = ${methods.k} { estimate.by = em }"
            .formatted(names);
    Duck result = Cli.run(file(text + both), folder.resolve("out"));
    List<String[]> pairs = Stream.of(expected.split(" ")).map(pair -> pair.split("=")).toList();
    for (String method : List.of("k", "em")) {
      String rows =
          " from {parameters} where method = '" + method + "' and converged order by name";
      assertThat(result.column("select name" + rows))
          .as(method)
          .containsExactlyElementsOf(pairs.stream().map(pair -> pair[0]).toList());
      assertThat(result.numbers("select value" + rows))
          .as(method)
          .containsExactly(
              pairs.stream().mapToDouble(pair -> Double.parseDouble(pair[1])).toArray(),
              within(1e-4));
    }
    assertThat(result.numbers("select log_likelihood from {summary}"))
        .containsExactly(new double[] {logLikelihood, logLikelihood}, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          transition=[[1,1],[0,1]], noise=[0,1] | columns=[a], components=[0], variance=1 | model.noise, sensors.y.variance | model.noise[1]=1.29819 sensors.y.variance=0.1919 | -75.478552
          transition=[[1,1],[0,1]], noise=[[0,0],[0,1]] | columns=[a], components=[0], variance=1 | model.noise, sensors.y.variance | model.noise[1][1]=1.29819 sensors.y.variance=0.1919 | -75.478552
          transition=[[1,1],[0,0.9]], noise=[0,1] | columns=[a], components=[0], variance=1 | "model.transition[0][1]", "model.transition[1][1]" | model.transition[0][1]=0.95309 model.transition[1][1]=0.58906 | -77.004345
          noise=[2,1] | columns=[a,b], variance=0.5 | "model.noise[1]" | model.noise[1]=1.56998 | -149.909494
          noise=[[2,0],[0,2]] | columns=[a,b], variance=0.5 | "model.noise[0][1]" | model.noise[1][0]=-0.30092 | -150.000004
          dimension=2, noise=1 | columns=[a,b], variance=[0,1] | model.noise, sensors.y.variance | model.noise=2.03761 sensors.y.variance[1]=0.00088 | -144.923964
          noise=[[1,0,0.2],[0,1,0],[0.2,0,1]] | columns=[a,b,c], variance=0.2 | model.noise | model.noise[0][0]=1.94531 model.noise[1][1]=1.74549 model.noise[2][0]=0.82736 model.noise[2][2]=1.53981 | -213.772322
          noise=[[1,0.1,0.2],[0.1,1,0],[0.2,0,1]] | columns=[a,b,c], variance=0.2 | model.noise | model.noise[0][0]=1.94457 model.noise[1][0]=-0.23344 model.noise[1][1]=1.74353 model.noise[2][0]=0.82774 model.noise[2][2]=1.54145 | -213.475332
          """)
  void aLinearModelKeepsItsZerosAndItsUnnamedEntries(
      String model, String sensor, String names, String expected, double logLikelihood) {
    String keys = "model { %s }\nsensors.y { %s }\n".formatted(model, sensor);
    assertBothSearchesFind(LINEAR + keys, names, expected, logLikelihood);
  }

  @Test
  void aLeftToRightChainStaysOne() {
    assertBothSearchesFind(
        CHAIN,
        "model.transition, model.means",
        "model.means[0]=-0.07937 model.means[1]=2.99359 model.means[2]=6.40599"
            + " model.transition[0][1]=0.08331 model.transition[1][2]=0.06668",
        -56.600324);
  }

  @Test
  void theRestOfANamedProbabilitysRowKeepsItsProportions() {
    assertBothSearchesFind(
        CHAIN
            + "model { transition = [[0.6, 0.2, 0.2], [0, 0.8, 0.2], [0, 0, 1]], means = [0, 3, 6]"
            + " }\n",
        "\"model.transition[0][1]\"",
        "model.transition[0][1]=0.08331",
        -61.932749);
  }

  /** By Rabiner's (1989) formulas in NumPy. */
  @Test
  void oneStepOfEmOnAChainIsBaumAndWelchs() {
    String estimate =
        "methods.k.estimate { parameters = [model.transition, model.means, model.variances], by ="
            + " em, iterations = 1 }";
    Duck result = Cli.run(file(CHAIN + estimate), folder.resolve("out"));

    assertThat(result.numbers("select value from {parameters} order by name"))
        .containsExactly(
            new double[] {
              -0.028029708,
              2.948981643,
              6.390901486,
              0.083490939,
              0.066788926,
              0.889769291,
              0.781602669,
              0.637171451
            },
            within(1e-5));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          noise=[0,1] | "model.noise[0]" | starts at 0, and would stay there
          noise=[0,0] | model.noise | starts at 0, and would stay there
          noise=[[0,0],[0,1]] | "model.noise[0][0]" | starts at a variance of 0
          noise=[[1,1],[1,1]] | model.noise | is singular apart from its zeros
          noise=[1,1] | "model.noise[2]" | the indices go from 0 to 1
          noise=[1,1] | "model.noise[1][1]" | written as a list
          dimension=2, noise=1 | "model.noise[1]" | written as one number
          """)
  void aNameThatLeavesNothingToLearnIsRefused(String model, String names, String cause) {
    String keys =
        "model { %s }\nsensors.y { columns = [a, b], variance = 1 }\nmethods.k.estimate.parameters = [%s]"
            .formatted(model, names);
    Cli.of("check", file(LINEAR + keys)).refused(cause);
  }

  @Test
  void theCovariancesOfAnUncorrelatedStartAreLearntWithAWarning() {
    String keys =
        """
        model.noise = [[2, 0], [0, 2]]
        sensors.y { columns = [a, b], variance = 0.5 }
        methods.k.estimate.parameters = [model.noise]
        """;

    assertThat(Cli.of("check", file(LINEAR + keys)).succeeded().out())
        .contains("Warning", "to keep them 0, write it as a list");
  }
}
