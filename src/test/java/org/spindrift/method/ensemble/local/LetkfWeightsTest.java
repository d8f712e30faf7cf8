package org.spindrift.method.ensemble.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.Places;

class LetkfWeightsTest {
  private static final double[][] UNIT_SPREAD = {{-1}, {0}, {1}};

  private static final Places AT_ZERO = Geometry.ring(40).places(new int[] {0});
  private static final LocalObservations TWO_AT_ZERO =
      new LocalObservations(AT_ZERO, UNIT_SPREAD, new double[] {2});

  @Test
  void squareRootMovesNineTenElevenToMeanElevenAndVarianceOneHalf() {
    LocalUpdate update = onePoint(UNIT_SPREAD, TWO_AT_ZERO).squareRoot();
    assertThat(10 + update.shift()[0]).isCloseTo(11, within(1e-9));
    assertThat(column(update, 0))
        .containsExactly(new double[] {-Math.sqrt(0.5), 0, Math.sqrt(0.5)}, within(1e-9));
  }

  @Test
  void observingTheSquareUsesTheMeanOfThePredictions() {
    double[][] predicted = {{0 - 5. / 3}, {1 - 5. / 3}, {4 - 5. / 3}};
    LocalObservations square = new LocalObservations(AT_ZERO, predicted, new double[] {2 - 5. / 3});
    assertThat(1 + onePoint(UNIT_SPREAD, square).squareRoot().shift()[0])
        .isCloseTo(1.125, within(1e-9));
  }

  @Test
  void localisationWrapsAroundTheRing() {
    double[] expected = new double[40];
    double[] byDistance = {1, 0.812983, 0.344828, 0.032451};
    for (int distance = 0; distance < byDistance.length; distance++) {
      expected[distance] = byDistance[distance];
      expected[(40 - distance) % 40] = byDistance[distance];
    }
    assertThat(ring(0, constant(-1, 0, 1), TWO_AT_ZERO).squareRoot().shift())
        .containsExactly(expected, within(1e-6));
  }

  @Test
  void taperWeakensTheGainButDoesNotScaleThePerturbations() {
    double[][] perturbations = {{0.5}, {-1}, {0.5}};
    LocalUpdate update = ring(0, constant(-1, 0, 1), TWO_AT_ZERO).perturbed(perturbations);
    double gain = 1 / (1 + 24. / 5);
    assertThat(update.shift()[2]).isCloseTo(2 * gain, within(1e-9));
    assertThat(column(update, 2))
        .containsExactly(new double[] {-1 + 1.5 * gain, -gain, 1 - 0.5 * gain}, within(1e-9));
  }

  @Test
  void inflatingOnlyWhatWasReachedLeavesTheRestBitForBitAfterThirtyCycles() {
    double[][] anomalies = constant(-0.1, -0.0, 0.1);
    for (int cycle = 0; cycle < 30; cycle++) {
      LocalUpdate update = ring(0, anomalies, TWO_AT_ZERO).squareRoot();
      anomalies = update.anomalies();
      for (int i = 0; i < 40; i++) {
        assertThat(update.reached()[i]).isEqualTo(i < 4 || i > 36);
        for (double[] member : anomalies) {
          member[i] *= update.reached()[i] ? 1.1 : 1;
        }
      }
      assertThat(update.shift()[4]).isZero();
      assertThat(column(update, 4)).isEqualTo(new double[] {-0.1, -0.0, 0.1});
    }
  }

  @Test
  void noObservationsAndAnEmptyRangeChangeNothing() {
    LocalObservations none =
        new LocalObservations(
            Geometry.ring(40).places(new int[0]), new double[3][0], new double[0]);
    LocalUpdate update = ring(0, constant(-1, 0, 1), none).squareRoot();
    assertThat(update.anomalies()).isDeepEqualTo(constant(-1, 0, 1));
    assertThat(update.reached()).containsOnly(false);
    assertThat(ring(5, new double[3][0], TWO_AT_ZERO).squareRoot().shift()).isEmpty();
  }

  @Test
  void collapsedEnsembleIgnoresItsObservations() {
    LocalObservations blind = new LocalObservations(AT_ZERO, new double[3][1], new double[] {2});
    LocalUpdate update = onePoint(new double[3][1], blind).squareRoot();
    assertThat(update.shift()[0]).isZero();
    assertThat(column(update, 0)).containsExactly(new double[3], within(0.0));
  }

  @ParameterizedTest
  @CsvSource({"7, 0.5", "30, 0.5", "7, 1000"})
  void repeatedAndConcurrentCallsGiveTheSameBitsAndLeaveTheInputsAlone(int members, double ratio) {
    SampleProblem problem = SampleProblem.ring(200, 4, members, 1, ratio);
    LetkfWeights analysis =
        new LetkfWeights(problem.geometry(), 4, 0, problem.anomalies(), problem.observations());
    LocalUpdate first = problem.solve(false);
    IntStream.range(0, 100)
        .parallel()
        .mapToObj(call -> analysis.squareRoot())
        .forEach(
            update -> {
              assertThat(update.shift()).isEqualTo(first.shift());
              assertThat(Arrays.deepEquals(update.anomalies(), first.anomalies())).isTrue();
            });
    assertThat(problem)
        .usingRecursiveComparison()
        .isEqualTo(SampleProblem.ring(200, 4, members, 1, ratio));
  }

  @ParameterizedTest
  @CsvSource({"5, 1", "20, 1", "5, 1e4", "20, 1e4"})
  void nonFiniteValuesSpoilExactlyTheComponentsThatTheyReach(int members, double ratio) {
    for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
      for (boolean perturbed : new boolean[] {false, true}) {
        SampleProblem problem = SampleProblem.ring(60, 2, members, 1, ratio);
        problem.observations().predicted()[1][10] = bad;
        problem.observations().innovations()[20] = bad;
        problem.anomalies()[2][30] = bad;
        problem.perturbations()[3][40] = bad;
        LocalUpdate update = problem.solve(perturbed);
        for (int i = 0; i < 60; i++) {
          boolean spoiled =
              Math.abs(i - 10) < 4
                  || Math.abs(i - 20) < 4
                  || i == 30
                  || (perturbed && Math.abs(i - 40) < 4);
          double total = update.shift()[i] + Arrays.stream(column(update, i)).sum();
          assertThat(Double.isFinite(total)).as("component %d", i).isEqualTo(!spoiled);
        }
      }
    }
  }

  @Test
  void predictionsWhoseSquaresOverflowStillMoveTheMeanToTheObservation() {
    double[][] predicted = {{-1e200}, {0}, {1e200}};
    LocalObservations exact = new LocalObservations(AT_ZERO, predicted, new double[] {2e200});
    assertThat(onePoint(UNIT_SPREAD, exact).squareRoot().shift()[0]).isCloseTo(2, within(1e-12));
  }

  private static LetkfWeights onePoint(double[][] anomalies, LocalObservations observations) {
    return new LetkfWeights(Geometry.line(1), 1, 0, anomalies, observations);
  }

  private static LetkfWeights ring(int from, double[][] anomalies, LocalObservations observations) {
    return new LetkfWeights(Geometry.ring(40), 2, from, anomalies, observations);
  }

  private static double[][] constant(double... values) {
    double[][] members = new double[values.length][40];
    for (int member = 0; member < values.length; member++) {
      Arrays.fill(members[member], values[member]);
    }
    return members;
  }

  private static double[] column(LocalUpdate update, int component) {
    return Arrays.stream(update.anomalies()).mapToDouble(member -> member[component]).toArray();
  }
}
