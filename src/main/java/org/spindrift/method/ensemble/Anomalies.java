package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ensemble.local.LocalUpdate;

/**
 * Members of a run of quantities, as a centre and anomalies {@code [member][quantity]}.
 *
 * @param divisor turns the anomalies' sums of squares into variances
 */
public record Anomalies(double[] centre, double[][] rows, double divisor) implements Serializable {
  /** An ensemble. The mean is taken from the first member, so that equal members have no spread. */
  static Anomalies aboutMean(double[][] members) {
    double[][] anomalies = Rows.each(members, member -> Vectors.plus(member, -1, members[0]));
    double[] offset = new double[members[0].length];
    for (double[] anomaly : anomalies) {
      Vectors.addScaled(offset, 1.0 / members.length, anomaly);
    }
    for (double[] anomaly : anomalies) {
      Vectors.addScaled(anomaly, -1, offset);
    }
    return new Anomalies(Vectors.plus(members[0], 1, offset), anomalies, members.length - 1);
  }

  /** A state, and then that state plus each column of a covariance's root, times a factor. */
  static Anomalies aboutFirst(double[][] rows, double factor) {
    double[][] modes =
        Rows.each(rows, x -> Vectors.affine(Vectors.plus(x, -1, rows[0]), factor, 0));
    return new Anomalies(rows[0], modes, 1);
  }

  public double[] variances() {
    double[] variances = new double[centre.length];
    for (double[] anomaly : rows) {
      for (int i = 0; i < variances.length; i++) {
        variances[i] += anomaly[i] * anomaly[i];
      }
    }
    Vectors.rescale(variances, 1 / divisor, 0);
    return variances;
  }

  Anomalies select(int[] quantities) {
    return quantities.length == centre.length
        ? this
        : new Anomalies(
            ObservationSites.pick(centre, quantities),
            Rows.each(rows, row -> ObservationSites.pick(row, quantities)),
            divisor);
  }

  Moments moments() {
    return new Moments(centre, variances());
  }

  double[][] members() {
    return Rows.each(rows, anomaly -> Vectors.plus(centre, 1, anomaly));
  }

  /** The same, written over the anomalies. */
  double[][] intoMembers() {
    Arrays.stream(rows).forEach(anomaly -> Vectors.addScaled(anomaly, 1, centre));
    return rows;
  }

  Anomalies after(LocalUpdate update) {
    return new Anomalies(Vectors.plus(centre, 1, update.shift()), update.anomalies(), divisor);
  }

  /** An empty rotation is none. */
  public Anomalies rotated(double[][] rotation) {
    double[][] turned = rotation.length == 0 ? rows : Rows.product(rotation, rows);
    return new Anomalies(centre, turned, divisor);
  }
}
