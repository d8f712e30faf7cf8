package org.spindrift.benchmark;

import static org.spindrift.benchmark.Benchmarks.say;

import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.spindrift.Child;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.report.Quantities;
import org.spindrift.spark.Cluster;

/**
 * The bootstrap filter on Lorenz-63, 100 steps a cycle, on two executors of one core and a 1 GB
 * driver.
 */
final class ClusterBenchmarks {
  private static final Path STUDY = Child.inProject("conf/lorenz63.conf");
  static final List<String> TUNED =
      List.of(
          "--conf",
          "spark.executor.extraJavaOptions=-XX:+UseParallelGC -XX:+UseTransparentHugePages"
              + " -XX:InitialRAMPercentage=25"
              + " --add-exports=java.base/jdk.internal.module=ALL-UNNAMED");

  private ClusterBenchmarks() {}

  private static String[] settings(double members, int cycles, String execution) {
    return new String[] {
      "--overwrite",
      "sweep={}",
      "methods={}",
      "bound=false",
      "output.members=null",
      "methods.p={type=particle, resample-below=1, members=%.0f}".formatted(members),
      "twin={trajectories=1, cycles=%d}".formatted(cycles),
      "execution=" + execution
    };
  }

  /** Runs some cycles, and returns the result. */
  @FunctionalInterface
  private interface Trial {
    Duck run(int cycles) throws Exception;
  }

  private static double seconds(Duck result) {
    return result.number("select seconds from {summary}");
  }

  /** The time that 80 more cycles add, checkpoints included, and so without the JVMs' warm-up. */
  private static double pace(String name, Trial trial) throws Exception {
    double first = seconds(trial.run(40));
    double pace = (seconds(trial.run(120)) - first) / 80;
    say("%s: %.3f s a cycle (%.3f s over the first 40)", name, pace, first / 40);
    return pace;
  }

  static void particles(Path folder) throws Exception {
    Duck[] memory = new Duck[1];
    double inMemory =
        pace(
            "1e+07 particles in memory",
            cycles -> {
              memory[0] =
                  new Work(STUDY, settings(1e7, cycles, "tasks"))
                      .runWithHeap(folder, "18g")
                      .tables();
              return memory[0];
            });
    Cluster cluster = Cluster.start(folder, Map.of("CLUSTER_MEMORY", "9g"));
    try {
      Function<Double, Trial> spread =
          members ->
              cycles -> {
                Path out = folder.resolve("spread");
                cluster
                    .submit(TUNED, STUDY, out, Cli.flags(settings(members, cycles, "distributed")))
                    .finish()
                    .succeeded();
                return new Duck(out);
              };
      pace("1e+03 particles distributed", spread.apply(1e3));
      double small = pace("1e+06 particles distributed", spread.apply(1e6));
      double large = pace("1e+07 particles distributed", spread.apply(1e7));
      say(
          "1e+07 takes %.1f times as long as 1e+06, and %.2f times as long as in memory",
          large / small, large / inMemory);
      new Duck(folder.resolve("spread")).assertSameAs(memory[0]);
      say("1e+08 particles distributed: 3 cycles in %.1f s", seconds(spread.apply(1e8).run(3)));
    } finally {
      cluster.stop();
    }
  }

  static void soak(Path folder) throws Exception {
    Cluster cluster = Cluster.start(folder, Map.of());
    try {
      Path workshop = folder.resolve("out/_checkpoint/1");
      Child run =
          cluster.submit(
              TUNED, STUDY, folder.resolve("out"), Cli.flags(settings(1e5, 2020, "distributed")));
      // A file of cycles opens every 20 cycles. The clock starts a segment after each pause to
      // measure.
      BiFunction<Path, Integer, BooleanSupplier> reached =
          (where, cycle) ->
              () ->
                  Stream.ofNullable(where.toFile().list())
                          .flatMap(Stream::of)
                          .filter(name -> name.startsWith("cycles"))
                          .count()
                      > cycle / 20;
      for (int end = 400; end <= 2000; end += 400) {
        run.await(reached.apply(workshop.resolve("pending"), end - 360));
        long start = System.nanoTime();
        run.await(reached.apply(workshop.resolve("pending"), end));
        double seconds = (System.nanoTime() - start) / 1e9 / 360;
        double disk =
            bytes(folder.resolve("cluster/scratch").toFile())
                + bytes(workshop.resolve("state").toFile())
                + bytes(workshop.resolve("ledger").toFile());
        say(
            "to cycle %,5d: %.3f s a cycle; scratch and checkpoint %s; live heap of the driver %s,"
                + " of an executor %s",
            end,
            seconds,
            Quantities.bytes(disk),
            liveHeap(folder, run.process().pid()),
            liveHeap(folder, cluster.executors().get(0).pid()));
      }
      run.finish().succeeded();
    } finally {
      cluster.stop();
    }
  }

  private static double bytes(File file) {
    File[] within = file.listFiles();
    return within == null
        ? file.length()
        : Stream.of(within).mapToDouble(ClusterBenchmarks::bytes).sum();
  }

  private static String liveHeap(Path folder, long pid) throws Exception {
    String histogram =
        Child.start(
                folder,
                Map.of(),
                Path.of(System.getProperty("java.home"), "bin", "jcmd"),
                pid,
                "GC.class_histogram")
            .finish()
            .out();
    Matcher total = Pattern.compile("Total\\s+[0-9]+\\s+([0-9]+)").matcher(histogram);
    return total.find() ? Quantities.bytes(Double.parseDouble(total.group(1))) : "unknown";
  }
}
