package org.spindrift.benchmark;

import java.util.Arrays;
import java.util.concurrent.Callable;

/** Timings of several programs, run in turns so that drift in the machine affects all alike. */
record Race(double[][] sorted) {
  @SafeVarargs
  static Race of(int rounds, Callable<Double>... sides) throws Exception {
    double[][] seconds = new double[sides.length][rounds];
    for (int round = 0; round < rounds; round++) {
      for (int side = 0; side < sides.length; side++) {
        seconds[side][round] = sides[side].call();
      }
    }
    Arrays.stream(seconds).forEach(Arrays::sort);
    return new Race(seconds);
  }

  double median(int side) {
    return sorted[side][sorted[side].length / 2];
  }

  /** How many times as long one side took as another. */
  double ratio(int side, int other) {
    return median(side) / median(other);
  }

  /** Prints each side's median and range. */
  Race say(String... names) {
    for (int side = 0; side < names.length; side++) {
      double[] own = sorted[side];
      Benchmarks.say(
          "%s: %.4g s (%.4g to %.4g)", names[side], median(side), own[0], own[own.length - 1]);
    }
    return this;
  }
}
