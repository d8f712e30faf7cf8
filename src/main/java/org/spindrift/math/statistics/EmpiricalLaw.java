package org.spindrift.math.statistics;

import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.stream.IntStream;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.GivensRoot;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.RandomStream;

/**
 * The law that gives equal weight to each member of a stored ensemble. Ensemble filters read the
 * members tile by tile; the methods here read them whole, and so suit only a short state.
 */
public record EmpiricalLaw(MemberSource source) implements Law {

  @Override
  public int dimension() {
    return source.dimension();
  }

  private double[] member(int index) {
    return source.read(index, new int[] {0, dimension()})[0];
  }

  @Override
  public double[] mean() {
    double[] mean = new double[dimension()];
    for (int k = 0; k < source.members(); k++) {
      Vectors.addScaled(mean, 1.0 / source.members(), member(k));
    }
    return mean;
  }

  /** The sample covariance, with the divisor N − 1 that the ensemble filters use. */
  @Override
  public Covariance variance() {
    double[] mean = mean();
    double scale = 1 / Math.sqrt(Math.max(1, source.members() - 1));
    GivensRoot root = new GivensRoot(dimension());
    for (int k = 0; k < source.members(); k++) {
      root.absorb(Vectors.affine(Vectors.plus(member(k), -1, mean), scale, 0));
    }
    return root.covariance();
  }

  /** The moments of a map's first row, for which only the components that it weighs are read. */
  public Moments through(LinearMap map) {
    int count = source.members();
    IntSummaryStatistics span =
        IntStream.range(0, map.start(1)).map(map::column).summaryStatistics();
    int[] bounds = span.getCount() == 0 ? new int[2] : new int[] {span.getMin(), span.getMax() + 1};
    double[] values = new double[count];
    for (int member = 0; member < count; member++) {
      double[] run = source.read(member, bounds)[0];
      for (int k = 0; k < map.start(1); k++) {
        values[member] += map.value(k) * run[map.column(k) - bounds[0]];
      }
    }
    double mean = Arrays.stream(values).sum() / count;
    double squares = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    return new Moments(new double[] {mean}, new double[] {squares / Math.max(1, count - 1)});
  }

  @Override
  public double[] draw(RandomStream random) {
    return member(random.pick(Vectors.filled(source.members(), 1.0 / source.members())));
  }

  @Override
  public double[][] draw(int members, RandomStream random) {
    double[][] stored =
        IntStream.range(0, source.members()).mapToObj(this::member).toArray(double[][]::new);
    double[] shares = Vectors.filled(stored.length, 1.0 / stored.length);
    double[][] drawn = new double[members][];
    Arrays.setAll(drawn, k -> stored[random.pick(shares)]);
    return Rows.transpose(drawn);
  }

  @Override
  public Law followedBy(Normal others) {
    return asNormal().followedBy(others);
  }
}
