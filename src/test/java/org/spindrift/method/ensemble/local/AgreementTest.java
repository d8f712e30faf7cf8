package org.spindrift.method.ensemble.local;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.SampleGeometry;

class AgreementTest {
  private static final double TOLERANCE = 1e-8;

  @Property(seed = "1", tries = 400)
  void agreesWithAnEigendecompositionWhileThatIsItselfAccurate(
      @ForAll SampleGeometry layout, @ForAll boolean perturbed, @ForAll long seed) {
    assertThat(worstError(PlainAnalysis.EIGEN, layout, perturbed, 1.5, seed)).isLessThan(TOLERANCE);
  }

  @Property(seed = "2", tries = 400)
  void agreesWithJacobiRotationsForSpreadsUpToTenThousandErrors(
      @ForAll SampleGeometry layout, @ForAll boolean perturbed, @ForAll long seed) {
    assertThat(worstError(PlainAnalysis.JACOBI, layout, perturbed, 4, seed)).isLessThan(TOLERANCE);
  }

  /** Sizes, ranges and precisions all vary; some problems have a few far more precise sensors. */
  static double worstError(
      PlainAnalysis plain,
      SampleGeometry layout,
      boolean perturbed,
      double topExponent,
      long seed) {
    Random random = new Random(seed);
    Geometry geometry = layout.draw(1 + random.nextInt(400), random);
    int size = geometry.size();
    int[] sites = random.ints(random.nextInt(2 * size), 0, size).toArray();
    double exponent = random.nextDouble(-3, topExponent);
    double outliers = random.nextInt(3) * 0.02;
    double[] ratios = new double[sites.length];
    Arrays.setAll(
        ratios, i -> Math.pow(10, random.nextDouble() < outliers ? topExponent : exponent));
    double across = geometry.distance(random.nextInt(size), random.nextInt(size));
    double halfWidth = 0.1 + across * Math.pow(10, random.nextDouble(-2, 0));
    SampleProblem problem =
        SampleProblem.draw(geometry, halfWidth, 2 + random.nextInt(39), sites, ratios, random);
    int from = random.nextInt(1 + size / 3);
    int to = size - random.nextInt(1 + size / 3);
    LocalUpdate update = problem.solve(perturbed, from, to);
    return random
        .ints(6, from, to)
        .mapToDouble(component -> plain.error(problem, perturbed, component, update, from))
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({"20, 1", "7, 1", "40, 1", "20, 2", "30, 5"})
  void agreesOnTheBenchmarkRingAtEveryPrecision(int members, int every) {
    for (double ratio : new double[] {1e-3, 0.25, 1, 5, 15, 100, 1e4, 1e5}) {
      SampleProblem problem = SampleProblem.ring(140, 7.28, members, every, ratio);
      assertAgreement(problem, 23);
    }
  }

  @ParameterizedTest
  @CsvSource({"0.1", "3", "1e4"})
  void agreesWhereTwentyComponentsShareEachPosition(double ratio) {
    double[] x = IntStream.range(0, 800).map(i -> i / 20).asDoubleStream().toArray();
    int[] sites = IntStream.range(0, 40).map(i -> 20 * i).toArray();
    double[] ratios = new double[sites.length];
    Arrays.fill(ratios, ratio);
    assertAgreement(SampleProblem.draw(Geometry.line(x), 6, 12, sites, ratios, new Random(3)), 23);
  }

  @ParameterizedTest
  @CsvSource({"0.1, 1e9", "0.1, Infinity", "1000, Infinity"})
  void veryWideHalfWidthGivesTheGlobalAnalysis(double ratio, double halfWidth) {
    SampleProblem wide = SampleProblem.ring(200, halfWidth, 10, 1, ratio);
    SampleProblem global = SampleProblem.ring(200, Double.POSITIVE_INFINITY, 10, 1, ratio);
    LocalUpdate update = wide.solve(false);
    for (int component = 0; component < 200; component++) {
      assertThat(PlainAnalysis.JACOBI.error(global, false, component, update, 0))
          .isLessThan(TOLERANCE);
    }
  }

  @ParameterizedTest
  @CsvSource({"12000, 20, 1e4, 100", "400, 200, 60, 120", "300, 300, 7.28, 300"})
  void agreesWhenObservationsOrMembersExceedTheBuffers(
      int size, int members, double halfWidth, int to) {
    SampleProblem problem = SampleProblem.ring(size, halfWidth, members, 1, 0.1);
    LocalUpdate update = problem.solve(false, 0, to);
    assertThat(update.reached()).containsOnly(true);
    for (int component : new int[] {0, to / 2, to - 1}) {
      assertThat(PlainAnalysis.EIGEN.error(problem, false, component, update, 0))
          .isLessThan(TOLERANCE);
    }
  }

  private static void assertAgreement(SampleProblem problem, int stride) {
    for (boolean perturbed : new boolean[] {false, true}) {
      LocalUpdate update = problem.solve(perturbed);
      for (int component = 0; component < problem.geometry().size(); component += stride) {
        assertThat(PlainAnalysis.JACOBI.error(problem, perturbed, component, update, 0))
            .isLessThan(TOLERANCE);
      }
    }
  }
}
