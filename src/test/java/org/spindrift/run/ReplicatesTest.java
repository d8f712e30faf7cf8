package org.spindrift.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;

/**
 * The rows of one time are one analysis. The state is a constant with the prior N(0, 1) unless a
 * test says otherwise, so precisions add, and the mean is the precision-weighted one. In the
 * tables, a tilde is a line break.
 */
class ReplicatesTest {
  private static final String ANALYSIS =
      "select mean, variance from {states} where stage = 'analysis'";
  private static final String EXACT_METHODS =
      "methods.etkf { type = etkf, members = 5 }, methods.ekf.type = ekf";

  @TempDir Path folder;

  private void write(String name, String table) {
    Cli.write(folder.resolve(name), table.replace('~', '\n'));
  }

  private Path file(String... settings) {
    return Cli.write(
        folder.resolve("e.conf"),
        """
        model { type = linear, transition = 1, noise = 0 }
        prior { mean = 0, variance = 1 }
        sensors.y { file = y.csv, variance = 1 }
        methods.m.type = kalman
        """
            + String.join("\n", settings));
  }

  private Duck run(String... settings) {
    return Cli.run(file(settings), folder.resolve("out"));
  }

  private static void assertEachAnalysis(Duck result, double mean, double variance) {
    assertThat(result.numbers(ANALYSIS))
        .containsExactly(
            new double[] {mean, variance, mean, variance, mean, variance}, within(1e-9));
  }

  /** 4,000 values of variance 4,000 and mean 2. A random method has five standard errors. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "type = kalman | 1e-9",
        "type = etkf, members = 10 | 1e-9",
        "type = letkf, members = 10, localization.half-width = 1 | 1e-9",
        "type = enkf, members = 1000 | 0.17",
        "type = particle, members = 5000 | 0.1",
        "type = particle, members = 5000, proposal = optimal | 0.1"
      })
  void thousandsOfReplicatesAreOneCycle(String method, double tolerance) {
    write("y.csv", "time,y" + "~1,1~1,3".repeat(2000));
    Duck result = run("sensors.y.variance = 4000", "methods.m { " + method + " }");
    assertThat(result.numbers("select cycle, observations from {cycles}")).containsExactly(1, 4000);
    assertThat(result.numbers(ANALYSIS)).containsExactly(new double[] {1, 0.5}, within(tolerance));
  }

  /** The covariance is rI + 11ᵀ, whose determinant is rⁿ(1 + n/r); here n = r. */
  @Test
  void theLikelihoodIsThatOfAllReplicatesTogether() {
    write("y.csv", "time,y" + "~1,1~1,3".repeat(2000));
    double squares = 1 + 2.0 * 2 / 2;
    assertThat(run("sensors.y.variance = 4000").number("select log_likelihood from {summary}"))
        .isCloseTo(
            -(4000 * Math.log(2 * Math.PI * 4000) + Math.log(2) + squares) / 2, within(1e-6));
  }

  /** A full row (a, b) has precision 4/3 and information 2(a + b)/3, and a lone a has 1 and a. */
  @Test
  void errorsAreCorrelatedWithinARowAndIndependentBetweenRows() {
    write("y.csv", "time,a,b~1,1,2~1,6,~1,3,3");
    Duck result =
        run("sensors.y { components = [0, 0], variance = [[1, 0.5], [0.5, 1]] }", EXACT_METHODS);
    assertEachAnalysis(result, 18 / 7.0, 3 / 14.0);
  }

  @Test
  void sensorsMayHaveDifferentNumbersOfReplicates() {
    write("y.csv", "time,y~1,1~1,2~1,3");
    write("z.csv", "time,z~1,5~1,7");
    Duck result = run("sensors.z { file = z.csv, variance = 2, bias = 1 }", EXACT_METHODS);
    assertEachAnalysis(result, 11 / 5.0, 1 / 5.0);
    assertThat(
            result.column(
                "select distinct sensor || entry || ':' || value from {observations} order by 1"))
        .containsExactly("y0:1.0", "y0:2.0", "y0:3.0", "z0:5.0", "z0:7.0");
  }

  @Test
  void eachReplicateMayHaveAnErrorOfItsOwn() {
    write("y.csv", "time,y,e~1,4,2~1,2,0.5~1,3,");
    assertEachAnalysis(run("sensors.y.error-variance = e", EXACT_METHODS), 2, 1 / 4.5);
  }

  @Test
  void eachWithheldReplicateIsScored() {
    write("y.csv", "time,y~1,1~1,5");
    write("z.csv", "time,z~1,1~1,2~1,6");
    Duck result = run("sensors.z { file = z.csv, variance = 1, withhold = true }");
    assertThat(result.numbers("select count, bias from {skill} where stage = 'analysis'"))
        .containsExactly(new double[] {3, 2 - 3}, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(strings = {"type = kalman", "type = etkf, members = 5"})
  void aSmoothersLagCountsTimes(String method) {
    write("y.csv", "time,y~1,1~1,2~2,2~2,3~2,4~3,9");
    Duck result = run("methods.m { smooth = true, lag = 1, " + method + " }");
    assertThat(result.numbers("select mean from {states} where stage = 'smoothed' order by cycle"))
        .containsExactly(new double[] {12 / 6.0, 21 / 7.0, 21 / 7.0}, within(1e-9));
  }

  /**
   * A state that is drawn anew at each time is a one-way analysis of variance. With n replicates at
   * each, the maximum-likelihood error variance r is the mean square within times, and the model's
   * is the mean of the squared means, less r/n.
   */
  @ParameterizedTest
  @ValueSource(strings = {"em", "likelihood"})
  void replicatesTellASensorsVarianceFromTheModels(String by) {
    write("y.csv", "time,y~1,2~1,3~1,4~2,-4~2,-3~2,-2~3,1~3,2~3,3~4,-3~4,-2~4,-1");
    Duck result =
        run(
            "model { transition = 0, noise = 2 }, prior.time = 0, sensors.y.variance = 3",
            "methods.m.estimate { parameters = [model.noise, sensors.y.variance], by = "
                + by
                + " }");
    assertThat(result.numbers("select value from {parameters} order by name"))
        .containsExactly(new double[] {6.5 - 1 / 3.0, 1}, within(1e-3));
  }

  @Test
  void aRunGoesOnWithLaterReplicatesAndCountsTheirDuplicates() {
    String first = "time,y~1,1~1,2~2,2~2,3~2,4";
    Path file = file("model.noise = 1", "methods.enkf { type = enkf, members = 8 }");
    Path out = folder.resolve("out");
    write("y.csv", first);
    List<String> stored = Cli.run(file, out).manifest().getStringList("tables.cycles");
    write("y.csv", first + "~3,5~3,5~3,6");
    Duck resumed = Cli.run(file, out, "--resume");
    assertThat(resumed.manifest().getStringList("tables.cycles")).containsAll(stored);
    assertThat(resumed.manifest().getStringList("warnings")).hasSize(1);
    resumed.assertSameAs(Cli.run(file, folder.resolve("whole")));
  }

  @Test
  void aReplicateOfATimeThatWasAnalysedIsNotPassedOver() {
    write("y.csv", "time,y~1,1~2,2");
    Path out = run().folder();
    write("y.csv", "time,y~1,1~2,2~2,3");
    Cli.run(file(), out, "--resume").assertSameAs(Cli.run(file(), folder.resolve("whole")));
  }
}
