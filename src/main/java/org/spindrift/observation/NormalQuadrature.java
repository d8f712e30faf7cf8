package org.spindrift.observation;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.GivensRoot;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomRotation;
import org.spindrift.math.statistics.Moments;

/**
 * The moments of observed values under a normal law of the state. They are exact for a linear
 * sensor. Any other value is integrated over the components that it reads: by a product of
 * Gauss-Hermite rules for a few, and by a fixed symmetric sample with exact covariance for more.
 */
public final class NormalQuadrature {
  /** The nodes along each axis, for one component, two, and so on. */
  private static final int[] ORDERS = {40, 20, 10, 6, 5, 4, 3};

  private static final int SAMPLE_PAIRS = 4096;
  private static final Map<Integer, Rule> RULES = new ConcurrentHashMap<>();

  /** Standard normal points, as {@code [axis][point]}, with weights. */
  private record Rule(double[][] nodes, double[] weights) {}

  private NormalQuadrature() {}

  /**
   * The mean and the variance of each value, with its error.
   *
   * @param root the rows of any L for which LLᵀ is the state's covariance; only those of components
   *     that the values read are used
   */
  public static Moments predict(ObservationModel model, double[] mean, double[][] root) {
    Moments all = new Moments(new double[model.size()], new double[model.size()]);
    double[][] states = new double[mean.length][];
    for (int row = 0; row < model.size(); row++) {
      Moments one = predictOne(model.select(new int[] {row}), mean, root, states);
      all.mean()[row] = one.mean()[0];
      all.variance()[row] = one.variance()[0];
    }
    return all;
  }

  /** Writes the quadrature's points into the rows of {@code states} that the value reads. */
  private static Moments predictOne(
      ObservationModel value, double[] mean, double[][] root, double[][] states) {
    LinearMap matrix = value.matrix();
    int[] read = IntStream.range(0, matrix.start(1)).map(matrix::column).toArray();
    if (read.length == 0) {
      return value.momentsOver(Rows.filled(mean, 1), Vectors.ones(1), 1).total();
    }
    if (value.isLinear()) {
      double[] image = matrix.times(root)[0];
      return new Moments(matrix.apply(mean), new double[] {Vectors.dot(image, image)})
          .plusNoise(value.noise().variances());
    }
    Rule rule = RULES.computeIfAbsent(read.length, NormalQuadrature::rule);
    double[][] points =
        Rows.filled(Arrays.stream(read).mapToDouble(i -> mean[i]).toArray(), rule.weights.length);
    double[][] ownRoot = Arrays.stream(read).mapToObj(i -> root[i]).toArray(double[][]::new);
    Covariance marginal = new GivensRoot(read.length).absorbColumns(ownRoot).covariance();
    marginal.root().addProduct(rule.nodes, points);
    for (int k = 0; k < read.length; k++) {
      states[read[k]] = points[k];
    }
    return value.momentsOver(states, rule.weights, Vectors.sum(rule.weights)).total();
  }

  private static Rule rule(int axes) {
    if (axes > ORDERS.length) {
      int pairs = Math.max(SAMPLE_PAIRS, axes + 1);
      double[][] half =
          RandomRotation.centredRows(axes, pairs, Draws.of(0, 0, 0).stream(Draws.Purpose.PRIOR, 0));
      double length = Math.sqrt(pairs);
      UnaryOperator<double[]> mirrored =
          row -> Vectors.concat(Vectors.affine(row, length, 0), Vectors.affine(row, -length, 0));
      return new Rule(Rows.each(half, mirrored), Vectors.filled(2 * pairs, 1));
    }
    int order = ORDERS[axes - 1];
    GaussIntegrator hermite = new GaussIntegratorFactory().hermite(order);
    int count = (int) Math.pow(order, axes);
    Rule rule = new Rule(Rows.zeros(axes, count), Vectors.filled(count, 1));
    for (int point = 0; point < count; point++) {
      for (int axis = 0, rest = point; axis < axes; axis++, rest /= order) {
        rule.nodes[axis][point] = Math.sqrt(2) * hermite.getPoint(rest % order);
        rule.weights[point] *= hermite.getWeight(rest % order);
      }
    }
    return rule;
  }
}
