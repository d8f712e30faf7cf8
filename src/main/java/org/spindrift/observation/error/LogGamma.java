package org.spindrift.observation.error;

/** The logarithm of the gamma function. */
final class LogGamma {
  private LogGamma() {}

  /** Stirling's series, which from 16 on is exact to rounding, and Γ(x) = Γ(x + 1)/x below. */
  static double of(double x) {
    double z = x;
    double product = 1;
    for (; z < 16; z++) {
      product *= z;
    }
    double stirling = (z - 0.5) * Math.log(z) - z + 0.5 * Math.log(2 * Math.PI);
    double w = 1 / (z * z);
    double series = 1.0 / 12 - w * (1.0 / 360 - w * (1.0 / 1260 - w * (1.0 / 1680 - w / 1188)));
    return stirling + series / z - Math.log(product);
  }
}
