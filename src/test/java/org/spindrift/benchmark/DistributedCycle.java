package org.spindrift.benchmark;

import java.nio.file.Path;
import java.util.Locale;
import org.spindrift.Cli;

/** The smallest problems that have two partitions, so that a cycle's time is its fixed cost. */
enum DistributedCycle {
  PARTICLE("{type=lorenz63}", "{type=particle, members=1000, resample-below=1}"),
  ENKF("{type=lorenz63}", "{type=enkf, members=1000}"),
  /** The shortest state that has two tiles. */
  LETKF("{type=lorenz96, dimension=513}", "{type=letkf, members=4, localization.half-width=1}");

  private final String model;
  private final String method;

  DistributedCycle(String model, String method) {
    this.model = model;
    this.method = method;
  }

  Work work(Path folder, int cycles) {
    Path file =
        Cli.write(
            folder.resolve(this + ".conf"),
            """
            model = %s
            model { dt = 0.01, noise = 0.01 }
            prior { mean = 1, variance = 1 }
            sensors.all.variance = 1
            methods.m = %s
            output.states = none
            execution = distributed
            """
                .formatted(model, method));
    return new Work(file, "twin.cycles=" + cycles);
  }

  /** The time in a run's cycles, without the start of the JVM and of Spark. */
  static double seconds(Work.Done run) {
    return run.tables().number("select seconds from {summary} where diverged = 0");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
