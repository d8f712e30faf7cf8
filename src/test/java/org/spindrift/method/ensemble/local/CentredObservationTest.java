package org.spindrift.method.ensemble.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;

/** Whole runs of the LETKF with one value, 1, that reads several components of a unit prior. */
class CentredObservationTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {8, 9})
  void meanOfALineMovesBothEndsAlikeAndTheMiddleFully(int size) {
    double[] means = analyse("line", size, 20, mean(size, IntStream.range(0, size).toArray()));
    for (int i = 0; i < size; i++) {
      assertThat(means[i]).isCloseTo(means[size - 1 - i], within(1e-6));
    }
    assertThat(means[4]).isCloseTo((1. / size) / (1. / size + 0.01), within(0.01));
  }

  @Test
  void meanAcrossTheSeamOfARingMovesBothSidesAlike() {
    double[] means = analyse("ring", 40, 50, mean(40, 39, 0, 1));
    assertThat(means[0]).isCloseTo((1. / 3) / (1. / 3 + 0.01), within(1e-6));
    assertThat(means[39]).isCloseTo(means[1], within(1e-6)).isBetween(0.9, means[0] - 1e-3);
  }

  @Test
  void meanOfAWholeRingGivesTheKalmanAnalysisEverywhere() {
    double[] means = analyse("ring", 20, 30, mean(20, IntStream.range(0, 20).toArray()));
    for (double mean : means) {
      assertThat(mean).isCloseTo(0.05 / 0.06, within(1e-6));
    }
  }

  @Test
  void centreReachesATileInWhichTheValueReadsNothing() {
    assertMovesOnlyAround(analyse("line", 2001, 10, mean(2001, 0, 2000)), 1000);
  }

  @ParameterizedTest
  @CsvSource({
    "3 * x[10] - x[30] + 2, 15",
    "3 * x[10] - x[30] + t / 2, 15",
    "3 * t * x[10] - x[30], 20",
    "exp(x[10]) + x[30], 20"
  })
  void formulaLiesAtTheCentreOfItsConstantCoefficientsOrElseOfWhatItReads(String text, int centre) {
    assertMovesOnlyAround(analyse("line", 40, 10, "formula = \"" + text + "\""), centre);
  }

  /** The taper is zero from twice the half-width. */
  private static void assertMovesOnlyAround(double[] means, int centre) {
    assertThat(IntStream.range(0, means.length).filter(i -> Math.abs(means[i]) > 1e-9).toArray())
        .containsExactly(IntStream.rangeClosed(centre - 5, centre + 5).toArray());
  }

  private static String mean(int size, int... components) {
    Double[] row = Collections.nCopies(size, 0.0).toArray(Double[]::new);
    Arrays.stream(components).forEach(component -> row[component] = 1. / components.length);
    return "matrix = [" + Arrays.toString(row) + "]";
  }

  /** How far the analysis moves the mean of each component. */
  private double[] analyse(String shape, int size, int members, String sensor) {
    Cli.write(folder.resolve("y.csv"), "time,y\n1,1\n");
    String text =
        """
        model { type = linear, dimension = %d, transition = 1, noise = 0, geometry.type = %s }
        prior { mean = 0, variance = 1 }
        sensors.y { file = y.csv, %s, variance = 0.01 }
        methods.letkf { type = letkf, members = %d, localization.half-width = 3 }
        """
            .formatted(size, shape, sensor, members);
    return Cli.run(Cli.write(folder.resolve("case.conf"), text), folder.resolve("out"))
        .numbers(
            "select sum(case stage when 'analysis' then mean when 'forecast' then -mean end)"
                + " from {states} where time = 1 group by component order by component");
  }
}
