package org.spindrift.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;

/** Whole runs of a model written as formulas, against the same runs of the built-in model. */
final class FormulaBenchmarks {
  private static final int ROUNDS = 3;

  private FormulaBenchmarks() {}

  static void formulas(Path folder) throws Exception {
    compare(folder, "lorenz63", "model.integrator=euler");
    compare(folder, "lorenz63", "model.integrator=rk4");
    compare(folder, "lorenz96", "model.integrator=rk4");
  }

  /** The two take turns, so that a busy moment of the machine falls on both. */
  private static void compare(Path folder, String name, String setting) throws Exception {
    double[][] seconds = new double[2][ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
      for (int side = 0; side < 2; side++) {
        String conf = name + (side == 0 ? ".conf" : "-formula.conf");
        seconds[side][round] =
            Measured.spindrift(Files.createTempDirectory(folder, "round"), Map.of(), conf, setting)
                .seconds();
      }
    }
    Stream.of(seconds).forEach(Arrays::sort);
    double builtIn = seconds[0][ROUNDS / 2];
    double formula = seconds[1][ROUNDS / 2];
    Benchmarks.say(
        "%s, %s: built in %.2f s, by formula %.2f s: %.2f times as long",
        name, setting, builtIn, formula, formula / builtIn);
  }
}
