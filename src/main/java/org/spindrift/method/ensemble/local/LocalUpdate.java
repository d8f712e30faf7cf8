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
 */
public record LocalUpdate(double[] shift, double[][] anomalies, boolean[] reached) {
  /** The update where nothing is observed. */
  public static LocalUpdate none(double[][] anomalies) {
    int length = anomalies[0].length;
    return new LocalUpdate(new double[length], Rows.copy(anomalies), new boolean[length]);
  }
}
