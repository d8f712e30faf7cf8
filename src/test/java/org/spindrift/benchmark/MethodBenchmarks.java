package org.spindrift.benchmark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.spindrift.Child;
import org.spindrift.Cli;
import org.spindrift.report.Quantities;

/** How the local particle filters and the Kalman smoother scale. */
final class MethodBenchmarks {
  private MethodBenchmarks() {}

  /** On one core, so that the time of a run is its work. The first size warms the JIT. */
  static void dimension(Path folder) throws Exception {
    int cycles = 30;
    Work work =
        Work.shipped(
            "study-dimension.conf",
            "--master=local[1]",
            "reference=null",
            "methods={kalman=null, bootstrap=null, adapted=null, block.members=100}",
            "model.coupling=0.2",
            "twin={trajectories=1, cycles=" + cycles + "}",
            "sweep={}",
            "sweep.model.dimension=[1001, 100, 256, 500, 1000]");
    for (List<Object> row :
        work.run(folder)
            .tables()
            .rows(
                "select method, model_dimension, seconds / %d from {summary} where experiment > 0 order by all"
                    .formatted(cycles))) {
      double seconds = (Double) row.get(2);
      Benchmarks.say(
          "%-6s %,5d components: %.4f s a cycle, %.1f microseconds a component",
          row.get(0), row.get(1), seconds, 1e6 * seconds / (Long) row.get(1));
    }
  }

  /**
   * Whole processes. Debian's pandas writes no Parquet, so it is timed with text and with binary.
   */
  static void smoother(Path folder) throws Exception {
    Path file =
        Cli.write(
            folder.resolve("e.conf"),
            """
            model { type = linear, noise = 1 }
            prior { mean = 0, variance = 1 }
            sensors.s { file = y.csv, variance = 1 }
            methods.kalman { type = kalman, smooth = true }
            """);
    for (int length : new int[] {250_000, 1_000_000, 1_000_000, 1_000_000, 4_000_000}) {
      writeWalk(folder.resolve("y.csv"), length);
      Work.Done done = new Work(file).run(folder);
      Measured ours = done.cost();
      Benchmarks.say(
          "%,d values: %.2f s in %s", length, ours.seconds(), Quantities.bytes(ours.peakBytes()));
      for (String format : length == 1_000_000 ? List.of("csv", "binary") : List.<String>of()) {
        Measured theirs =
            Measured.baseline(
                folder,
                "/usr/bin/python3",
                Child.inProject("src/test/resources/smoother.py"),
                "y.csv",
                format);
        assertThat(
                done.tables()
                    .number(
                        "select abs(mean) from {states} where stage = 'smoothed' and cycle = 1"))
            .isCloseTo(theirs.figure("first_smoothed"), within(1e-8));
        Benchmarks.say(
            "  statsmodels writing %s: %.2f s in %s; Spindrift takes %.2f times as long",
            format,
            theirs.seconds(),
            Quantities.bytes(theirs.peakBytes()),
            ours.seconds() / theirs.seconds());
      }
    }
  }

  private static void writeWalk(Path file, int length) throws IOException {
    Random random = new Random(1);
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      out.println("time,y");
      double level = 0;
      for (int time = 0; time < length; time++) {
        level += random.nextGaussian();
        out.println(time + "," + Math.round(1e6 * (level + random.nextGaussian())) / 1e6);
      }
    }
  }

  /** Each window takes the same five linearisations. The first size warms the JIT. */
  static void variational(Path folder) throws Exception {
    Work work =
        Work.shipped(
            "lorenz96-4dvar.conf",
            "--master=local[1]",
            "methods={overlapping=null, single-use={iterations=5, background=0.3}}",
            "twin={cycles=2, burn-in=0}",
            "output.states=none",
            "sweep.model.dimension=[2001, 1000, 10000, 100000]");
    for (List<Object> row :
        work.run(folder)
            .tables()
            .rows(
                "select model_dimension, seconds / 2 from {summary} where experiment > 0 order by"
                    + " all")) {
      double seconds = (Double) row.get(1);
      Benchmarks.say(
          "%,7d components: %.3f s a window, %.1f microseconds a component",
          row.get(0), seconds, 1e6 * seconds / (Long) row.get(0));
    }
  }
}
