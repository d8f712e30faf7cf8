package org.spindrift.method.ensemble;

import java.io.Serializable;
import org.spindrift.method.Innovations;

/**
 * Sums over observations, where d is an innovation and s the variance of its forecast, both in
 * units of the observation error.
 *
 * @param excess of d² − 1 − s
 * @param spread of s
 * @param scatter of 2(1 + s)², which is the variance of d² if the forecast is right
 * @param logPeak of the log-density of the observation error at zero
 */
record InnovationSums(
    Innovations innovations, double excess, double spread, double scatter, double logPeak)
    implements Serializable {
  static final InnovationSums NONE = new InnovationSums(new Innovations(0, 0, 0, 0), 0, 0, 0, 0);

  InnovationSums plus(InnovationSums other) {
    return new InnovationSums(
        innovations.plus(other.innovations),
        excess + other.excess,
        spread + other.spread,
        scatter + other.scatter,
        logPeak + other.logPeak);
  }
}
