package org.spindrift.method.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.method.ensemble.OfflineCase.Reading;

/**
 * Analyses of member files with scattered readings. The expected values are Kalman's formulas among
 * the observations, for one component at a time, with dense matrices.
 */
class ScatteredAnalysisTest {
  private static final OfflineCase CASE = new OfflineCase();
  private static final String LOCAL = "localization.half-width = 25";
  private static final String STATIC = "static.file = \"static/mem*.nc\"";

  @TempDir static Path folder;

  /** A reading's weight for the component at a level, a row and a column. */
  private interface Taper {
    double of(Reading reading, int level, int row, int column);
  }

  @BeforeAll
  static void writeFiles() {
    CASE.write(folder);
    OfflineCase.write(folder.resolve("static"), CASE.staticMembers);
    OfflineCase.write(folder.resolve("one"), CASE.members.subList(0, 1));
  }

  private static Duck run(String name, String keys, String... settings) {
    Path file =
        Cli.write(
            folder.resolve(name + ".conf"),
            OfflineCase.EXPERIMENT + "output.states = all\n" + keys);
    return Cli.run(file, folder.resolve("out-" + name), settings);
  }

  private static double gaspariCohn(double z) {
    if (z >= 2) {
      return 0;
    }
    return z < 1
        ? 1 + z * z * (-5.0 / 3 + z * (5.0 / 8 + z * (0.5 - z / 4)))
        : 4 - 2 / (3 * z) + z * (-5 + z * (5.0 / 3 + z * (5.0 / 8 + z * (-0.5 + z / 12))));
  }

  private static double near(Reading reading, int row, int column, double halfWidth) {
    double a = Math.toRadians(OfflineCase.latitude(row));
    double b = Math.toRadians(OfflineCase.latitude(reading.row()));
    double east =
        Math.toRadians(OfflineCase.longitude(reading.column()) - OfflineCase.longitude(column));
    double haversine =
        Math.pow(Math.sin((b - a) / 2), 2)
            + Math.cos(a) * Math.cos(b) * Math.pow(Math.sin(east / 2), 2);
    return gaspariCohn(2 * 6371 * Math.asin(Math.sqrt(haversine)) / halfWidth);
  }

  private static final Taper HORIZONTAL =
      (reading, level, row, column) -> near(reading, row, column, 25);

  private static double mean(
      List<double[][][][]> states, ToDoubleFunction<double[][][][]> quantity) {
    return states.stream().mapToDouble(quantity).average().orElseThrow();
  }

  /** A row of a root of (1 − weight) P + weight B. */
  private static double[] root(ToDoubleFunction<double[][][][]> quantity, double weight) {
    return DoubleStream.concat(
            anomalies(CASE.members, quantity, 1 - weight),
            anomalies(CASE.staticMembers, quantity, weight))
        .toArray();
  }

  private static DoubleStream anomalies(
      List<double[][][][]> states, ToDoubleFunction<double[][][][]> quantity, double weight) {
    double mean = mean(states, quantity);
    return states.stream()
        .mapToDouble(
            state ->
                (quantity.applyAsDouble(state) - mean) * Math.sqrt(weight / (states.size() - 1)));
  }

  /**
   * Compares every 23rd component's analysis with x + K(y − Hx) and (I − KH)P.
   *
   * @param background the states whose mean is x
   * @param gainShare 1 for Kalman's variance, and ½ for the DEnKF's; NaN to leave it unchecked
   */
  private static void assertKalman(
      Duck result,
      String method,
      List<Reading> readings,
      List<double[][][][]> background,
      double weight,
      Taper taper,
      double gainShare) {
    List<List<Object>> rows =
        result.rows(
            "select field, level, cell_row, cell_column, mean, variance from {states} join {grid}"
                + " using (component)"
                + " where stage = 'analysis' and component %% 23 = 0 and method = '%s'"
                    .formatted(method));
    assertThat(rows).hasSizeGreaterThan(50);
    for (List<Object> row : rows) {
      int field = OfflineCase.FIELDS.indexOf((String) row.get(0));
      int level = (Integer) row.get(1);
      int i = (Integer) row.get(2);
      int j = (Integer) row.get(3);
      ToDoubleFunction<double[][][][]> component = state -> state[field][level][i][j];
      List<Reading> seen =
          readings.stream().filter(each -> taper.of(each, level, i, j) > 1e-14).toList();
      SimpleMatrix x = new SimpleMatrix(new double[][] {root(component, weight)});
      double mean = mean(background, component);
      double variance = x.dot(x);
      double deviation = Math.sqrt(variance);
      if (!seen.isEmpty()) {
        SimpleMatrix y =
            new SimpleMatrix(
                seen.stream().map(each -> root(each::of, weight)).toArray(double[][]::new));
        SimpleMatrix errors =
            SimpleMatrix.diag(
                seen.stream()
                    .mapToDouble(each -> each.variance() / taper.of(each, level, i, j))
                    .toArray());
        SimpleMatrix gain =
            y.mult(y.transpose()).plus(errors).solve(y.mult(x.transpose())).transpose();
        mean +=
            gain.dot(
                new SimpleMatrix(
                    seen.stream()
                        .mapToDouble(each -> each.value() - mean(background, each::of))
                        .toArray()));
        SimpleMatrix halved = x.minus(gain.mult(y).scale(0.5));
        variance = gainShare == 1 ? variance - gain.mult(y).dot(x) : halved.dot(halved);
      }
      assertThat((Double) row.get(4))
          .as("%s %s", method, row)
          .isCloseTo(mean, within(1e-6 * deviation));
      if (!Double.isNaN(gainShare)) {
        assertThat(Math.sqrt((Double) row.get(5)))
            .as("%s %s", method, row)
            .isCloseTo(Math.sqrt(variance), within(1e-6 * deviation));
      }
    }
  }

  @Test
  void localAndGlobalFiltersGiveKalmansAnalysisWithTheSameBitsInBothExecutions() {
    String methods =
        """
        methods.letkf { type = letkf, %1$s }
        methods.denkf { type = denkf, %1$s }
        methods.enkf { type = enkf, %1$s }
        methods.etkf.type = etkf
        methods.hybrid { type = letkf, %1$s, %2$s, static.weight = 0.3 }
        methods.enoi { type = enoi, %1$s, %2$s }
        """
            .formatted(LOCAL, STATIC);
    Duck result = run("all", methods);

    assertKalman(result, "letkf", CASE.readings, CASE.members, 0, HORIZONTAL, 1);
    assertKalman(result, "denkf", CASE.readings, CASE.members, 0, HORIZONTAL, 0.5);
    assertKalman(result, "enkf", CASE.readings, CASE.members, 0, HORIZONTAL, Double.NaN);
    assertKalman(
        result, "etkf", CASE.readings, CASE.members, 0, (reading, level, row, column) -> 1, 1);
    assertKalman(result, "hybrid", CASE.readings, CASE.members, 0.3, HORIZONTAL, Double.NaN);
    assertKalman(result, "enoi", CASE.readings, CASE.members, 1, HORIZONTAL, 1);
    run("spread", methods, "execution=distributed").assertSameAs(result);
  }

  @Test
  void theHybridsEndsAreTheLetkfAndOptimalInterpolation() {
    Duck result =
        run(
            "ends",
            """
            methods.dynamic { type = letkf, %s, %s, static.weight = 0 }
            methods.fixed = ${methods.dynamic} { static.weight = 1 }
            """
                .formatted(LOCAL, STATIC));

    assertKalman(result, "dynamic", CASE.readings, CASE.members, 0, HORIZONTAL, 1);
    assertKalman(result, "fixed", CASE.readings, CASE.members, 1, HORIZONTAL, Double.NaN);
  }

  @Test
  void enoiInterpolatesOptimallyAroundOneState() {
    Duck result =
        run(
            "one",
            "prior = null\nprior.mean = \"one/mem01.nc\"\nmethods.enoi { type = enoi, %s }"
                .formatted(STATIC));

    assertKalman(
        result,
        "enoi",
        CASE.readings,
        CASE.members.subList(0, 1),
        1,
        (reading, level, row, column) -> 1,
        1);
  }

  @Test
  void aSensorsHalfWidthAndAVerticalOneMultiplyTheirTapers() {
    Duck result =
        run(
            "tapers",
            "sensors.casts.half-width = 60\n"
                + "methods.letkf { type = letkf, localization { half-width = 15,"
                + " vertical-half-width = 50 } }");

    Taper product =
        (reading, level, row, column) ->
            near(reading, row, column, reading.field() == 0 ? 15 : 60)
                * gaspariCohn(Math.abs(reading.depth() - OfflineCase.DEPTHS[level]) / 50);
    assertKalman(result, "letkf", CASE.readings, CASE.members, 0, product, 1);
  }

  @Test
  void aGateJudgesEachValueLessItsBiasByTheSpreadAndItsError() {
    Duck result =
        run(
            "gate",
            "sensors.surface { gate = 1, bias = 0.25 }\nmethods.letkf { type = letkf, %s }"
                .formatted(LOCAL));

    List<Reading> kept = new ArrayList<>();
    for (Reading each : CASE.readings) {
      double value = each.value() - (each.field() == 0 ? 0.25 : 0);
      double variance = Arrays.stream(root(each::of, 0)).map(x -> x * x).sum() + each.variance();
      if (each.field() == 1
          || Math.abs(value - mean(CASE.members, each::of)) <= Math.sqrt(variance)) {
        kept.add(
            new Reading(
                each.sensor(),
                each.field(),
                each.row(),
                each.column(),
                each.level(),
                value,
                each.variance()));
      }
    }
    assertThat(result.number("select rejected from {summary}"))
        .isPositive()
        .isEqualTo(CASE.readings.size() - kept.size());
    assertKalman(result, "letkf", kept, CASE.members, 0, HORIZONTAL, 1);
  }

  @Test
  void aGriddedSensorJoinsTheScatteredOnesInOneAnalysis() {
    Duck result =
        run(
            "mixed",
            """
            sensors.image { file = "static/mem01.nc", variable = temp, field = temp, level = 0, variance = 4 }
            methods.hybrid { type = letkf, %s, %s }
            """
                .formatted(LOCAL, STATIC));

    List<Reading> all = new ArrayList<>(CASE.readings);
    double[][] image = CASE.staticMembers.get(0)[0][0];
    for (int cell = 0; cell < OfflineCase.ROWS * OfflineCase.COLUMNS; cell++) {
      int row = cell / OfflineCase.COLUMNS;
      int column = cell % OfflineCase.COLUMNS;
      if (OfflineCase.isWet(0, row, column)) {
        all.add(new Reading("image", 0, row, column, 0, image[row][column], 4));
      }
    }
    assertKalman(result, "hybrid", all, CASE.members, 0.5, HORIZONTAL, Double.NaN);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          type=interpolation | cannot take values that are interpolated
          type=etkf, members=11 | the prior's files hold 10
          type=denkf, static.file="static/mem*.nc" | needs a localization
          type=enoi, static.file="one/mem01.nc" | gives one member
          """)
  void aMethodThatCannotServeIsRefused(String keys, String cause) {
    Cli.of(
            "check",
            Cli.write(
                folder.resolve("bad.conf"), OfflineCase.EXPERIMENT + "methods.m { " + keys + " }"))
        .refused(cause);
  }
}
