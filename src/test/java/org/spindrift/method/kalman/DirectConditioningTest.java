package org.spindrift.method.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.method.kalman.DirectConditioning.Variable;

/**
 * Runs random linear models from their files, and compares filter, smoother and likelihood with
 * {@link DirectConditioning}. The models have zero and singular variances, exact readings,
 * replicates, gaps, units from 10⁻⁸ to 10⁸, and variances from 10⁻⁸ to 10⁸ in those units.
 */
class DirectConditioningTest {
  /** The error allowed, as a share of the right standard deviation. */
  private static final double ACCURACY = 1e-6;

  /** The further error allowed, as a share of the largest number that the component has had. */
  private static final double ROUNDING = 1e-10;

  @TempDir Path folder;

  static LongStream seeds() {
    return LongStream.rangeClosed(1, Long.getLong("models", 150));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void filterSmootherAndLikelihoodAreThoseOfTheJointLaw(long seed) throws IOException {
    RandomProblem problem = new RandomProblem(new Random(seed * 0x9E3779B97F4A7C15L));
    Files.writeString(folder.resolve("y.csv"), problem.table);
    Duck result =
        Cli.run(Cli.write(folder.resolve("x.conf"), problem.experiment), folder.resolve("out"));

    String what = problem.experiment + problem.table;
    assertThat(result.number("select diverged from {summary}")).as(what).isZero();
    assertMoments(result, "analysis", problem.filtered, problem.sizes, what);
    assertMoments(result, "smoothed", problem.smoothed, problem.sizes, what);
    assertThat(result.number("select log_likelihood from {summary}"))
        .as(what)
        .isCloseTo(problem.law.logLikelihood(), within(1e-5));
  }

  private static void assertMoments(
      Duck result, String stage, List<Variable> expected, double[] sizes, String what) {
    double[] found =
        result.numbers(
            "select mean, sqrt(variance) from {states} where stage = '%s' order by cycle, component"
                .formatted(stage));
    assertThat(found).as(what).hasSize(2 * expected.size());
    for (int k = 0; k < expected.size(); k++) {
      double deviation = expected.get(k).deviation();
      assertThat(new double[] {found[2 * k], found[2 * k + 1]})
          .as(
              "%s of cycle %d, component %d%n%s",
              stage, k / sizes.length + 1, k % sizes.length, what)
          .containsExactly(
              new double[] {expected.get(k).mean(), deviation},
              within(ACCURACY * deviation + ROUNDING * sizes[k % sizes.length] + 1e-60));
    }
  }

  /** Roots and units are small integers times powers of 2, so that a singular variance is exact. */
  private static final class RandomProblem {
    final DirectConditioning law = new DirectConditioning();
    final List<Variable> filtered = new ArrayList<>();
    final List<Variable> smoothed = new ArrayList<>();
    final StringBuilder table = new StringBuilder();
    final String experiment;
    final double[] sizes;
    private final Random random;
    private final List<Double> sources = new ArrayList<>();

    RandomProblem(Random random) {
      this.random = random;
      double[] units = units(1 + random.nextInt(4));
      double[] sensorUnits = units(1 + random.nextInt(3));
      double[][] f = matrix(units, units, 1.0 / units.length);
      double[][] h = matrix(sensorUnits, units, 1);
      double[][] prior = root(units);
      double[][] noise = root(units);
      double[][] error = root(sensorUnits);
      double[] mean = Arrays.stream(units).map(unit -> unit * random.nextInt(-3, 4)).toArray();
      sizes = new double[units.length];
      experiment =
          """
          model { type = linear, transition = %s, noise = %s }
          prior { time = 0, mean = %s, variance = %s }
          sensors.y { file = y.csv, missing = [], duplicates = keep, matrix = %s, variance = %s }
          methods.kalman { type = kalman, smooth = true }
          """
              .formatted(
                  Arrays.deepToString(f),
                  square(noise),
                  Arrays.toString(mean),
                  square(prior),
                  Arrays.deepToString(h),
                  square(error));
      table.append("time");
      IntStream.range(0, h.length).forEach(i -> table.append(",y").append(i));

      List<Variable> states = new ArrayList<>();
      Variable[] x =
          withNoise(
              Arrays.stream(mean).mapToObj(Variable::constant).toArray(Variable[]::new), prior);
      int cycles = random.nextInt(8) == 0 ? 30 : random.nextInt(2, 9);
      for (int cycle = 0, time = 0; cycle < cycles; cycle++) {
        for (int gap = random.nextInt(4) == 0 ? random.nextInt(2, 5) : 1; gap > 0; gap--, time++) {
          x = withNoise(times(f, x), noise);
        }
        for (int i = 0; i < x.length; i++) {
          Variable forecast = law.given(x[i]);
          sizes[i] = Math.max(sizes[i], Math.abs(forecast.mean()) + forecast.deviation());
        }
        for (int rows = random.nextInt(4) == 0 ? 3 : 1, row = 0; row < rows; row++) {
          // A replicate is whole, since rows without a column in common would be joined.
          addRow(time, withNoise(times(h, x), error), cycle > 0 && rows == 1);
        }
        Arrays.stream(x).map(law::given).forEach(filtered::add);
        states.addAll(List.of(x));
      }
      states.stream().map(law::given).forEach(smoothed::add);
    }

    private void addRow(int time, Variable[] readings, boolean mayMiss) {
      table.append("\n").append(time);
      for (Variable reading : readings) {
        if (mayMiss && random.nextInt(4) == 0) {
          table.append(",NA");
        } else {
          double value = reading.at(sources);
          law.observe(reading, value);
          table.append(",").append(value);
        }
      }
    }

    private double[] units(int size) {
      int range = random.nextBoolean() ? 27 : 0;
      return random.ints(size, -range, range + 1).mapToDouble(e -> Math.scalb(1.0, e)).toArray();
    }

    /** A third of the entries are 0, and the others are tenths. */
    private double[][] matrix(double[] to, double[] from, double size) {
      double[][] rows = new double[to.length][from.length];
      for (int i = 0; i < to.length; i++) {
        for (int j = 0; j < from.length; j++) {
          double entry = Math.round(10 * Math.sqrt(size) * random.nextDouble(-1.3, 1.3)) / 10.0;
          rows[i][j] = random.nextInt(3) == 0 ? 0 : entry * to[i] / from[j];
        }
      }
      return rows;
    }

    /** Of a variance that is 0, diagonal or full, and of any rank. */
    private double[][] root(double[] units) {
      int shape = random.nextInt(5);
      double size = random.nextBoolean() ? 1 : Math.scalb(1.0, random.nextInt(-13, 14));
      double[][] root = new double[units.length][units.length];
      for (int j = 0; j < units.length && shape > 0; j++) {
        if (shape % 2 == 0 || random.nextInt(3) > 0) {
          root[j][j] = random.nextInt(1, 5) * size * units[j];
          for (int i = j + 1; i < units.length && shape > 2; i++) {
            root[i][j] = random.nextInt(-3, 4) * size * units[i];
          }
        }
      }
      return root;
    }

    private static String square(double[][] root) {
      return Arrays.stream(root)
          .map(
              a ->
                  Arrays.stream(root)
                      .mapToDouble(
                          b -> IntStream.range(0, a.length).mapToDouble(k -> a[k] * b[k]).sum())
                      .toArray())
          .map(Arrays::toString)
          .collect(Collectors.joining(", ", "[", "]"));
    }

    private static Variable[] times(double[][] matrix, Variable[] x) {
      Variable[] image = new Variable[matrix.length];
      for (int i = 0; i < matrix.length; i++) {
        image[i] = Variable.constant(0);
        for (int j = 0; j < x.length; j++) {
          image[i] = image[i].plus(matrix[i][j], x[j]);
        }
      }
      return image;
    }

    private Variable[] withNoise(Variable[] x, double[][] root) {
      Variable[] white = new Variable[x.length];
      for (int j = 0; j < x.length; j++) {
        white[j] = law.standardNormal();
        sources.add(random.nextGaussian());
      }
      Variable[] noise = times(root, white);
      Arrays.setAll(noise, i -> noise[i].plus(1, x[i]));
      return noise;
    }
  }
}
