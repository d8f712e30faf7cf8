package org.spindrift.method.ensemble;

import java.io.Serializable;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Shares;

/** The mean and the mean squared anomaly of some equally likely members. */
record SampleMoments(int count, Moments moments) implements Serializable {

  /** Of members laid out as {@code [component][member]}. */
  static SampleMoments of(double[][] members) {
    int count = members[0].length;
    return new SampleMoments(count, Moments.of(members, Vectors.ones(count), count));
  }

  SampleMoments merge(SampleMoments other) {
    return new SampleMoments(
        count + other.count, moments.merge(other.moments, Shares.of(count, other.count)));
  }

  /** Bessel's correction. A lone member has no variance. */
  double correction() {
    return count == 1 ? 0 : count / (count - 1.0);
  }

  /** The mean and the sample variance. */
  Moments unbiased() {
    return moments.timesVariance(correction());
  }
}
