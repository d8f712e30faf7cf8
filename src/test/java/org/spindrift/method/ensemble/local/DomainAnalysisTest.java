package org.spindrift.method.ensemble.local;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.GridLayout;
import org.spindrift.geometry.Levels;
import org.spindrift.geometry.Mesh;
import org.spindrift.geometry.Region;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;

class DomainAnalysisTest {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private static double[] outcome(LocalUpdate update, int i) {
    return Vectors.concat(
        Rows.column(update.anomalies(), i), new double[] {update.shift()[i], update.signal()[i]});
  }

  private static void assertPlain(GridProblem problem, Localization localization) {
    for (LocalScheme scheme : LocalScheme.values()) {
      LocalUpdate update = problem.solve(localization, scheme);
      for (int i = 0; i < problem.grid.size(); i += 13) {
        SimpleMatrix expected =
            problem.expected(localization, scheme, problem.grid.layout().cell(i), i);
        assertArrayEquals(expected.toArray2()[0], outcome(update, i), 1e-8, scheme + " at " + i);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2, 5", "3, 20", "7, 20", "8, 20", "9, 3", "9, 1", "9, 2", "30, 70", "70, 25", "300, 6"
  })
  void columnsTakeTheKalmanUpdate(int members, int observations) {
    GridProblem problem = new GridProblem(members, observations);
    assertPlain(problem, new Localization(problem.grid, 25));
  }

  @ParameterizedTest
  @CsvSource({"85, 1, 90", "-90, 30, 3000", "0, 0.001, 0.1", "-60, 25, 1e9"})
  void gridsMayHaveAnyPlaceAndSize(double south, double step, double halfWidth) {
    GridProblem problem = new GridProblem(5, 20, south, step);
    assertPlain(problem, new Localization(problem.grid, halfWidth));
  }

  @Test
  void oneObservationGivesTheFormula() {
    GridProblem problem = new GridProblem(3, 1);
    Localization localization = new Localization(problem.grid, 15);
    LocalUpdate update = problem.weights(localization).squareRoot();
    double[] y = Rows.column(problem.predicted, 0);
    for (int i = 0; i < problem.grid.size(); i++) {
      double weight = problem.weight(localization, problem.grid.layout().cell(i), i, 0);
      double[] x = Rows.column(problem.anomalies, i);
      double total = 1 + weight * Vectors.dot(y, y) / 2;
      double gain = weight * Vectors.dot(x, y) / 2 / total;
      double[] anomalies = Vectors.plus(x, -gain / (1 + 1 / Math.sqrt(total)), y);
      double[] rest = {gain * problem.innovations[0], 1 - 1 / total};
      assertArrayEquals(Vectors.concat(anomalies, rest), outcome(update, i), weight > 0 ? 1e-9 : 0);
      assertEquals(weight > 0, update.reached()[i]);
    }
  }

  @Test
  void weightsTakeEachOwnHalfWidthAndBothTapers() {
    GridProblem problem = new GridProblem(6, 24);
    problem.halfWidths = IntStream.range(0, 24).mapToDouble(k -> 5 + 3 * k).toArray();
    assertPlain(problem, new Localization(problem.grid, 10));
    assertPlain(problem, new Localization(problem.grid, 10, 20, 1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 0.999999, 1})
  void hybridTakesTheGainOfTheBlendedCovariance(double weight) {
    for (int observations : new int[] {3, 20}) {
      GridProblem problem = new GridProblem(5, observations).withStatic(9, weight);
      assertPlain(problem, new Localization(problem.grid, 25));
    }
  }

  @ParameterizedTest
  @CsvSource({"2, Infinity", "3, 20", "20, Infinity"})
  void strideInterpolatesBetweenNodesEvenDryOnes(int stride, double vertical) {
    GridProblem problem = new GridProblem(5, 12).withStatic(4, 0.5);
    Localization localization = new Localization(problem.grid, 12, vertical, stride);
    LocalUpdate update = problem.weights(localization).squareRoot();
    for (int i = 0; i < problem.grid.size(); i += 5) {
      int cell = problem.grid.layout().cell(i);
      SimpleMatrix expected = new SimpleMatrix(1, 7);
      for (int node = 0; node < GridProblem.ROWS * GridProblem.COLUMNS; node++) {
        double share =
            hat(cell / GridProblem.COLUMNS, node / GridProblem.COLUMNS, stride, GridProblem.ROWS)
                * hat(
                    cell % GridProblem.COLUMNS,
                    node % GridProblem.COLUMNS,
                    stride,
                    GridProblem.COLUMNS);
        if (share > 0) {
          expected =
              expected.plus(
                  share, problem.expected(localization, LocalScheme.SQUARE_ROOT, node, i));
        }
      }
      assertArrayEquals(expected.toArray2()[0], outcome(update, i), 1e-8, "at " + i);
    }
  }

  private static double hat(int index, int node, int stride, int size) {
    if (node % stride != 0 && node != size - 1) {
      return 0;
    }
    int next = index < node ? (node - 1) / stride * stride : Math.min(node + stride, size - 1);
    return index == node
        ? 1
        : next == node ? 0 : Math.max(0, (index - next) / (double) (node - next));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4})
  void tilesWithTheirHalosGiveTheAnalysisOfTheWhole(int stride) {
    GridProblem problem = new GridProblem(6, 200);
    Localization localization = new Localization(problem.grid, 5, NONE, stride);
    LocalUpdate whole = problem.weights(localization).halfGain();
    for (int from = 0; from < problem.grid.size(); from += 7) {
      int to = Math.min(from + 7, problem.grid.size());
      Region region = problem.grid.region(from, to);
      int[] halo =
          IntStream.range(0, 200)
              .filter(k -> problem.places.mayReach(region, k, localization.radius(5)))
              .toArray();
      var near =
          new LocalObservations(
              problem.places.select(halo),
              Rows.each(problem.predicted, row -> pick(row, halo)),
              pick(problem.innovations, halo));
      double[][] own = Rows.part(problem.anomalies, 0, 6, from, to);
      LocalUpdate tile = new LetkfWeights(localization, from, own, near, null, true).halfGain();
      for (int i = from; i < to; i++) {
        assertArrayEquals(outcome(whole, i), outcome(tile, i - from), 1e-9);
      }
    }
  }

  private static double[] pick(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(k -> values[k]).toArray();
  }

  @ParameterizedTest
  @CsvSource({"1e-9, 9", "1, 9", "30, 9", "30, 60", "80, 9", "1e3, 9", "1e6, 9", "1e6, 60"})
  void agreesWithTheBatchedSolverHoweverSmallTheErrors(double precision, int observations) {
    GridProblem problem = new GridProblem(20, observations);
    Arrays.stream(problem.predicted).forEach(row -> Vectors.rescale(row, precision, 0));
    Vectors.rescale(problem.innovations, precision, 0);
    int size = problem.grid.size();
    Geometry ring = Geometry.ring(size);
    var onRing = ring.places(IntStream.range(0, observations).map(k -> 5 * k).toArray());
    for (var places : Arrays.asList(problem.places, onRing)) {
      var near = new LocalObservations(places, problem.predicted, problem.innovations);
      Localization localization = new Localization(places.geometry(), 30);
      var batched = new LetkfWeights(localization, 0, problem.anomalies, near, null, false);
      var shared = new LetkfWeights(localization, 0, problem.anomalies, near, null, true);
      assertClose(batched.squareRoot(), shared.squareRoot());
      assertClose(batched.halfGain(), shared.halfGain());
      assertClose(
          batched.perturbed(problem.perturbations), shared.perturbed(problem.perturbations));
    }
  }

  private static void assertClose(LocalUpdate expected, LocalUpdate update) {
    assertArrayEquals(expected.reached(), update.reached());
    assertArrayEquals(expected.shift(), update.shift(), 1e-8);
    for (int member = 0; member < update.anomalies().length; member++) {
      assertArrayEquals(expected.anomalies()[member], update.anomalies()[member], 1e-9);
    }
  }

  @Test
  void strideOnACurvilinearGridLeavesOutNodesOffTheEarth() {
    double[] latitudes = {0, 0, Double.NaN, 0.1, 0.1, 0.1};
    double[] longitudes = {0, 0.1, Double.NaN, 0, 0.1, 0.3};
    var grid =
        GridLayout.of(
                new Mesh(2, 3, false, latitudes, longitudes),
                Levels.NONE,
                List.of(""),
                "",
                i -> true)
            .geometry();
    StrideNodes stride = new StrideNodes(grid, 2);
    int[] nodes = new int[4];
    double[] weights = new double[4];
    assertEquals(1, stride.around(1, nodes, weights));
    assertEquals(0, nodes[0]);
    assertEquals(1, weights[0]);
    assertEquals(6371 * Math.toRadians(0.2), stride.farthest(), 1e-3);
  }

  @ParameterizedTest
  @EnumSource(LocalScheme.class)
  void nonFiniteValuesSpoilOnlyWhatDependsOnThem(LocalScheme scheme) {
    GridProblem problem = new GridProblem(6, 80);
    Localization localization = new Localization(problem.grid, 9);
    LocalUpdate clean = problem.solve(localization, scheme);
    problem.predicted[2][0] = Double.POSITIVE_INFINITY;
    problem.innovations[1] = Double.NaN;
    problem.anomalies[1][100] = Double.NaN;
    LocalUpdate update = problem.solve(localization, scheme);
    for (int i = 0; i < problem.grid.size(); i++) {
      int cell = problem.grid.layout().cell(i);
      if (i == 100 || problem.weight(localization, cell, i, 0) > 0) {
        assertTrue(Double.isNaN(update.shift()[i]) && Double.isNaN(update.anomalies()[0][i]));
      } else {
        double[] expected = outcome(clean, i);
        expected[6] = problem.weight(localization, cell, i, 1) > 0 ? Double.NaN : expected[6];
        assertArrayEquals(expected, outcome(update, i));
      }
    }
  }

  @Test
  void reachIsCountedWithoutVisitingTheWholeState() {
    assertEquals(19, new Localization(Geometry.ring(2_000_000_000), 5).reach());
    assertEquals(4e6, new Localization(Geometry.line(2_000_000_000), 1e6).reach(), 4e4);
    assertEquals(40, new Localization(Geometry.ring(40), 100).reach());
  }
}
