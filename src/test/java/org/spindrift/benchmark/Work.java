package org.spindrift.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.spindrift.Child;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.RealData;

/** A run of the launcher that is timed as a whole process. */
record Work(Path file, String... settings) {
  static final int LETKF_CYCLES = 60;
  static final Work STUDY = shipped("lorenz63.conf");
  static final Work SDE = shipped("lorenz63-sde.conf");
  static final Work LETKF =
      shipped(
          "lorenz96-large.conf",
          "model.dimension=100000",
          "methods.letkf.members=20",
          "twin={cycles=%d, burn-in=%d}".formatted(LETKF_CYCLES, LETKF_CYCLES / 2),
          "execution=auto");
  static final Work ETKF =
      shipped(
          "lorenz96.conf",
          "twin.trajectories=100",
          "methods={}",
          "methods.etkf={type=etkf, members=24, inflation=1.013, rotate=true}");

  /** What a run cost, and its tables. */
  record Done(Measured cost, Duck tables) {}

  static Work shipped(String name, String... settings) {
    return new Work(Child.inProject("conf/" + name), settings);
  }

  static Path returns() {
    return RealData.file("pound-dollar/sv.dat");
  }

  static Work volatility(Path folder) throws IOException {
    Files.copy(returns(), folder.resolve("sv.dat"));
    return new Work(
        Cli.write(
            folder.resolve("volatility.conf"),
            """
            model { type = volatility, phi = 0.9731, sigma = 0.1726, beta = 0.6338 }
            sensors.market.file = sv.dat
            methods.bootstrap { type = particle, members = 1000000 }
            """));
  }

  /** Runs into a new folder. {@code prefix} goes before the launcher, as "taskset -c 0" does. */
  Done run(Path folder, String... prefix) throws Exception {
    return runIn(Child.inProject(""), folder, prefix);
  }

  /** Runs the same file with the launcher of any checkout. */
  Done runIn(Path checkout, Path folder, String... prefix) throws Exception {
    Path own = Files.createTempDirectory(folder, "run");
    return new Done(
        Measured.of(
            own,
            Map.of(),
            List.of(prefix),
            checkout.resolve("submit/spindrift"),
            "run",
            file,
            "--out",
            "out",
            Cli.flags(settings)),
        new Duck(own.resolve("out")));
  }

  Done runWithHeap(Path folder, String memory) throws Exception {
    return run(folder, "env", "SPINDRIFT_MEMORY=" + memory);
  }

  double seconds(Path folder, String... prefix) throws Exception {
    return run(folder, prefix).cost.seconds();
  }
}
