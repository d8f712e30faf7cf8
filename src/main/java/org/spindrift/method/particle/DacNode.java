package org.spindrift.method.particle;

import static org.spindrift.method.particle.AncestorIndices.gather;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;
import org.spindrift.method.LogWeights;

/**
 * A node of divide-and-conquer SMC: particles for a run of components, whose target is their own
 * observations' density times the mixture, over all parents, of their own transition density.
 *
 * @param first the run's first component
 * @param rows whatever follows the particles, laid out as {@code [row][particle]}
 * @param logs entry [n][j] is the log of particle j's weight times the probability that its parent
 *     is n; all together sum to the estimate of the run's likelihood
 * @param parents a draw of each particle's parent; empty in a leaf
 * @param parentWeights those of the last merge, whose total estimates the run's likelihood
 */
record DacNode(int first, double[][] rows, double[][] logs, int[] parents, LogWeights parentWeights)
    implements Serializable {

  /**
   * Particle j is drawn from parent j, which over all j is a draw from the mixture.
   *
   * @param logDensities of the component's observations, given each of {@code values}
   */
  static DacNode leaf(
      int component, double[] forecast, double deviation, double[] values, double[] logDensities) {
    int count = values.length;
    double[][] logs = Rows.zeros(count, count);
    for (int n = 0; n < count; n++) {
      for (int j = 0; j < count; j++) {
        double white = (values[j] - forecast[n]) / deviation;
        // Without noise a particle can have come from its own parent only.
        logs[n][j] = deviation > 0 ? -0.5 * white * white : n == j ? 0 : Double.NEGATIVE_INFINITY;
      }
    }
    weigh(logs, Vectors.affine(logDensities, 1, -Math.log(count)));
    return new DacNode(
        component, new double[][] {values}, logs, new int[0], LogWeights.equal(count, count));
  }

  /** Shifts each column so that the log of the sum of its exponentials is the one given. */
  private static void weigh(double[][] logs, double[] logWeights) {
    double[] tops = Vectors.filled(logWeights.length, -Double.MAX_VALUE);
    for (double[] row : logs) {
      for (int j = 0; j < row.length; j++) {
        tops[j] = Math.max(tops[j], row[j]);
      }
    }
    double[] sums = new double[tops.length];
    for (double[] row : logs) {
      for (int j = 0; j < row.length; j++) {
        sums[j] += row[j] - tops[j] < -50 ? 0 : Math.exp(row[j] - tops[j]);
      }
    }
    double[] shifts = new double[tops.length];
    Arrays.setAll(shifts, j -> logWeights[j] - tops[j] - Math.log(sums[j]));
    for (double[] row : logs) {
      Vectors.addScaled(row, 1, shifts);
    }
  }

  DacNode with(double[][] otherRows) {
    return new DacNode(first, otherRows, logs, parents, parentWeights);
  }

  /** Joins the run that follows this one, into equally weighted particles. */
  DacNode merge(DacNode next, DacMerge merge, Draws draws) {
    int count = logs.length;
    List<LogWeights> left = Stream.of(logs).map(row -> LogWeights.of(row, 0)).toList();
    List<LogWeights> right = Stream.of(next.logs).map(row -> LogWeights.of(row, 0)).toList();
    double[] totals = new double[count];
    Arrays.setAll(totals, n -> left.get(n).logTotal() + right.get(n).logTotal());
    LogWeights joint = LogWeights.of(totals, Math.log(count));
    // Each border between two components is closed by one merge, so it can key the stream.
    DacMerge.Pairs pairs =
        merge.draw(left, right, joint, draws.stream(Draws.Purpose.MERGE, next.first));
    double[][] merged = new double[count][];
    for (int n = 0; n < count; n++) {
      merged[n] = gather(logs[n], pairs.left());
      Vectors.addScaled(merged[n], 1, gather(next.logs[n], pairs.right()));
    }
    weigh(merged, Vectors.filled(count, joint.logTotal() - Math.log(count)));
    double[][] joined = Rows.stack(gather(rows, pairs.left()), gather(next.rows, pairs.right()));
    return new DacNode(first, joined, merged, pairs.parents(), joint);
  }
}
