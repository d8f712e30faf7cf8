package org.spindrift.method.ensemble.local;

import org.spindrift.math.kernel.Rows;

/**
 * The analysis of a range of components, indexed from the start of the range. The arrays are new
 * and belong to the caller.
 *
 * @param shift what to add to the forecast mean
 * @param anomalies the analysis members minus the shifted mean, [member][component]
 * @param reached whether any observation had a positive weight; where none had, the shift is zero
 *     and the anomalies keep their bits
 * @param signal the degrees of freedom for signal of each component's domain, or NaN where they
 *     were not computed; empty unless they were asked for
 */
public record LocalUpdate(
    double[] shift, double[][] anomalies, boolean[] reached, double[] signal) {

  public LocalUpdate(double[] shift, double[][] anomalies, boolean[] reached) {
    this(shift, anomalies, reached, new double[0]);
  }

  /** The update where nothing is observed. */
  public static LocalUpdate none(double[][] anomalies) {
    int length = anomalies[0].length;
    return new LocalUpdate(new double[length], Rows.copy(anomalies), new boolean[length]);
  }
}
