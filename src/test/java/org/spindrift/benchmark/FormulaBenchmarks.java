package org.spindrift.benchmark;

import java.nio.file.Path;

/** Whole runs of a model written as formulas, against the same runs of the built-in model. */
final class FormulaBenchmarks {
  private static final int ROUNDS = 3;

  private FormulaBenchmarks() {}

  static void formulas(Path folder) throws Exception {
    compare(folder, "lorenz63", "model.integrator=euler");
    compare(folder, "lorenz63", "model.integrator=rk4");
    compare(folder, "lorenz96", "model.integrator=rk4");
  }

  private static void compare(Path folder, String name, String setting) throws Exception {
    Race race =
        Race.of(
            ROUNDS,
            () -> Work.shipped(name + ".conf", setting).seconds(folder),
            () -> Work.shipped(name + "-formula.conf", setting).seconds(folder));
    Benchmarks.say(
        "%s, %s: built in %.2f s, by formula %.2f s: %.2f times as long",
        name, setting, race.median(0), race.median(1), race.ratio(1, 0));
  }
}
