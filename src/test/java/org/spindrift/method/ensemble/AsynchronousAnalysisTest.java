package org.spindrift.method.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;

/** Rows of several times in one analysis, and sensors with a position. */
class AsynchronousAnalysisTest {
  /** Three points on a line that decay apart, without noise, so that the ETKF is exact. */
  private static final String DECAY =
      """
      model { type = linear, transition = [0.9, 0.5, 1.1], geometry.type = line }
      prior { time = 0, mean = [1, 2, 3], variance = [1, 2, 0.5] }
      analysis { every = 4, from = 4 }
      sensors.fixed { file = fixed.csv, components = [1], variance = 0.2 }
      sensors.roaming { file = roaming.csv, x = at, columns = [y], variance = 0.3 }
      methods.etkf { type = etkf, members = 6 }
      methods.letkf { type = letkf, members = 6, localization.half-width = 1e6 }
      methods.kalman.type = kalman
      """;

  /** The time, the place, the value and the variance of each row. */
  private static final double[][] ROWS = {
    {1, 1, 0.7, 0.2},
    {4, 1, 0.3, 0.2},
    {6, 1, -0.2, 0.2},
    {1, 0.25, 1.4, 0.3},
    {3, 1.5, 2.6, 0.3},
    {3, 0.5, 0.1, 0.3},
    {7, 1.75, 4, 0.3}
  };

  @TempDir Path folder;

  private Path write(String text) {
    Cli.write(folder.resolve("fixed.csv"), "time,y\n1,0.7\n4,0.3\n6,-0.2\n");
    Cli.write(
        folder.resolve("roaming.csv"), "time,at,y\n1,0.25,1.4\n3,1.5,2.6\n3,0.5,0.1\n7,1.75,4\n");
    return Cli.write(folder.resolve("e.conf"), text);
  }

  private static SimpleMatrix decay(double time) {
    return SimpleMatrix.diag(Math.pow(0.9, time), Math.pow(0.5, time), Math.pow(1.1, time));
  }

  /** By least squares for the first state: each component's mean and variance at a time. */
  private static double[] expected(double time) {
    SimpleMatrix information = SimpleMatrix.diag(1, 0.5, 2);
    SimpleMatrix sum = information.mult(new SimpleMatrix(new double[] {1, 2, 3}));
    for (double[] row : ROWS) {
      if (row[0] <= time) {
        double[] weights =
            IntStream.range(0, 3).mapToDouble(i -> Math.max(0, 1 - Math.abs(row[1] - i))).toArray();
        SimpleMatrix seen = decay(row[0]).mult(new SimpleMatrix(weights));
        information = information.plus(seen.mult(seen.transpose()).divide(row[3]));
        sum = sum.plus(seen.scale(row[2] / row[3]));
      }
    }
    SimpleMatrix mean = decay(time).mult(information.solve(sum));
    SimpleMatrix variance = decay(time).mult(information.solve(decay(time)));
    return IntStream.range(0, 6)
        .mapToDouble(k -> k % 2 == 0 ? mean.get(k / 2) : variance.get(k / 2, k / 2))
        .toArray();
  }

  @Test
  void eachRowIsComparedWithTheForecastForItsOwnTime() {
    Duck result = Cli.run(write(DECAY), folder.resolve("out"));

    for (String method : List.of("etkf", "letkf", "kalman")) {
      for (int time : new int[] {4, 8}) {
        String query =
            "select mean, variance from {states} where stage = 'analysis' and method = '%s' and"
                + " time = %d order by component";
        assertThat(result.numbers(query.formatted(method, time)))
            .as(method)
            .containsExactly(expected(time), within(1e-8));
      }
      assertThat(
              result.numbers(
                  "select observations from {cycles} where method = '"
                      + method
                      + "' order by cycle"))
          .containsExactly(5, 2);
      assertThat(
              result.number("select count(*) from {observations} where method = '" + method + "'"))
          .isEqualTo(ROWS.length);
    }
    double[] likelihoods =
        result.numbers("select log_likelihood from {summary} where method <> 'letkf'");
    assertThat(likelihoods[0]).isCloseTo(likelihoods[1], within(1e-8));
    Cli.run(write(DECAY), folder.resolve("spread"), "execution=distributed", "checkpoint.cycles=1")
        .assertSameAs(result);
  }

  @Test
  void aSmootherIsRefusedBesideRowsOfSeveralTimes() {
    Cli.of("check", write(DECAY + "methods.etkf.smooth = true"))
        .refused("smooths", "analysis.every");
  }

  /** A reading of component 0 is said to lie at 2, and reaches less than 1 from there. */
  @ParameterizedTest
  @ValueSource(strings = {"position = 2, half-width = 0.5", "position = [2], half-width = 0.4"})
  void aSensorIsLocalisedAtItsPositionWithItsOwnHalfWidth(String keys) {
    Cli.write(folder.resolve("one.csv"), "time,y\n0,3\n");
    String text =
        """
        model { type = linear, dimension = 3, geometry.type = line }
        prior { mean = 0, variance = [[1, 0.5, 0.5], [0.5, 1, 0.5], [0.5, 0.5, 1]] }
        sensors.s { file = one.csv, matrix = [[1, 0, 0]], variance = 2, %s }
        methods.letkf { type = letkf, members = 5, localization.half-width = 100 }
        """;
    Duck result = Cli.run(write(text.formatted(keys)), folder.resolve("out"));

    assertThat(
            result.numbers("select mean from {states} where stage = 'analysis' order by component"))
        .containsExactly(new double[] {0, 0, 0.5 * 3 / (1 + 2)}, within(1e-9));
  }
}
