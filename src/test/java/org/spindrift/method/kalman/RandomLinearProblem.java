package org.spindrift.method.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.Cycle;
import org.spindrift.method.Setting;
import org.spindrift.method.kalman.DirectConditioning.Variable;
import org.spindrift.model.Affine;
import org.spindrift.model.Model;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/**
 * A linear model, its readings, and their answers by {@link DirectConditioning}. The models have
 * zero and singular variances, exact readings, replicates, gaps, units from 10⁻⁸ to 10⁸, and
 * variances from 10⁻⁸ to 10⁸ in those units.
 *
 * <p>Roots and units are small integers times powers of 2, so that a singular variance is exact.
 */
final class RandomLinearProblem {
  final DirectConditioning law = new DirectConditioning();
  final List<Variable> filtered = new ArrayList<>();
  final List<Variable> smoothed = new ArrayList<>();
  final StringBuilder table = new StringBuilder();
  final String experiment;
  final Normal prior;
  final List<Cycle.Input> inputs = new ArrayList<>();
  final double[] sizes;
  private final Random random;
  private final List<Double> sources = new ArrayList<>();

  private final long seed;
  private final @Nullable Random lastBits;

  RandomLinearProblem(long seed) {
    this(seed, null);
  }

  /** The same problem, with each reading moved up or down by one unit in the last place. */
  RandomLinearProblem withLastBitsChanged() {
    return new RandomLinearProblem(seed, new Random(seed));
  }

  private RandomLinearProblem(long seed, @Nullable Random lastBits) {
    this.seed = seed;
    this.lastBits = lastBits;
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    double[] units = units(1 + random.nextInt(4));
    double[] sensorUnits = units(1 + random.nextInt(3));
    double[][] f = matrix(units, units, 1.0 / units.length);
    double[][] h = matrix(sensorUnits, units, 1);
    double[][] priorRoot = root(units);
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
                Arrays.deepToString(square(noise)),
                Arrays.toString(mean),
                Arrays.deepToString(square(priorRoot)),
                Arrays.deepToString(h),
                Arrays.deepToString(square(error)));
    prior = new Normal(mean, Covariance.checked(square(priorRoot)));
    Model model =
        Setting.discrete(
            new Affine(LinearMap.of(f), new double[0]), Covariance.checked(square(noise)));
    ObservationModel sensor =
        GaussianObservationModel.linear(LinearMap.of(h), Covariance.checked(square(error)));
    table.append("time");
    IntStream.range(0, h.length).forEach(i -> table.append(",y").append(i));

    List<Variable> states = new ArrayList<>();
    Variable[] x =
        withNoise(
            Arrays.stream(mean).mapToObj(Variable::constant).toArray(Variable[]::new), priorRoot);
    int cycles = random.nextInt(8) == 0 ? 30 : random.nextInt(2, 9);
    for (int cycle = 0, time = 0; cycle < cycles; cycle++) {
      int start = time;
      List<double[]> values = new ArrayList<>();
      for (int gap = random.nextInt(4) == 0 ? random.nextInt(2, 5) : 1; gap > 0; gap--, time++) {
        x = withNoise(times(f, x), noise);
      }
      for (int i = 0; i < x.length; i++) {
        Variable forecast = law.given(x[i]);
        sizes[i] = Math.max(sizes[i], Math.abs(forecast.mean()) + forecast.deviation());
      }
      for (int rows = random.nextInt(4) == 0 ? 3 : 1, row = 0; row < rows; row++) {
        // A replicate is whole, since rows without a column in common would be joined.
        values.add(addRow(time, withNoise(times(h, x), error), cycle > 0 && rows == 1));
      }
      inputs.add(new Cycle.Input(model.transition(start, time - start), batch(sensor, values)));
      Arrays.stream(x).map(law::given).forEach(filtered::add);
      states.addAll(List.of(x));
    }
    states.stream().map(law::given).forEach(smoothed::add);
  }

  private double[] addRow(int time, Variable[] readings, boolean mayMiss) {
    table.append("\n").append(time);
    double[] values = new double[readings.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = mayMiss && random.nextInt(4) == 0 ? Double.NaN : readings[i].at(sources);
      if (lastBits != null && values[i] != 0) {
        values[i] += Math.ulp(values[i]) * (lastBits.nextBoolean() ? 1 : -1);
      }
      if (!Double.isNaN(values[i])) {
        law.observe(readings[i], values[i]);
      }
      table.append(",").append(values[i]);
    }
    return values;
  }

  private static Observations batch(ObservationModel sensor, List<double[]> rows) {
    double[] all = rows.stream().flatMapToDouble(Arrays::stream).toArray();
    int[] present = IntStream.range(0, all.length).filter(k -> !Double.isNaN(all[k])).toArray();
    int[] entries = Arrays.stream(present).map(k -> k % sensor.size()).toArray();
    return new Observations(
        Observations.modelOf(sensor, entries),
        entries,
        Arrays.stream(present).mapToDouble(k -> all[k]).toArray());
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

  private static double[][] square(double[][] root) {
    return Arrays.stream(root)
        .map(
            a ->
                Arrays.stream(root)
                    .mapToDouble(
                        b -> IntStream.range(0, a.length).mapToDouble(k -> a[k] * b[k]).sum())
                    .toArray())
        .toArray(double[][]::new);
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
