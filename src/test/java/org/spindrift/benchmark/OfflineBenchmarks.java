package org.spindrift.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.spindrift.Child;
import org.spindrift.Cli;
import org.spindrift.spark.Cluster;

/** Analyses from member files to member files, of cases that make_case.py in $OFFLINE writes. */
final class OfflineBenchmarks {
  private OfflineBenchmarks() {}

  /** Of 30 members on 30 levels. */
  private static Path make(
      Path folder, String name, int rows, int columns, int points, int profiles) throws Exception {
    Path scripts = Child.inProject(System.getenv().getOrDefault("OFFLINE", "../shared/offline"));
    Measured.baseline(
        folder,
        "python3",
        scripts.resolve("make_case.py"),
        name,
        rows,
        columns,
        30,
        30,
        points,
        profiles);
    return folder.resolve(name).resolve("analysis.conf");
  }

  private static Path large(Path folder) throws Exception {
    return make(folder, "large", 200, 186, 100_000, 300);
  }

  static void offline(Path folder) throws Exception {
    Path file = large(folder);
    Work coarse = new Work(file, "methods.letkf={type=denkf, localization.stride=3}");
    Race.of(3, () -> new Work(file).seconds(folder), () -> coarse.seconds(folder))
        .say("letkf", "denkf with a stride of 3");
  }

  /** With a driver of 1 GB, and two executors of one core and 2 GB. */
  static void scale(Path folder) throws Exception {
    double[] seconds = new double[2];
    List<Path> files = List.of(large(folder), make(folder, "tenfold", 632, 588, 1_000_000, 3000));
    Cluster cluster = Cluster.start(folder, Map.of("CLUSTER_MEMORY", "2g"));
    try {
      for (int k = 0; k < seconds.length; k++) {
        long start = System.nanoTime();
        cluster
            .submit(
                ClusterBenchmarks.TUNED,
                files.get(k),
                folder.resolve("out" + k),
                Cli.flags("execution=distributed"))
            .finish()
            .succeeded();
        seconds[k] = (System.nanoTime() - start) / 1e9;
      }
    } finally {
      cluster.stop();
    }
    Benchmarks.say(
        "distributed: %.1f s, and %.1f s at ten times the size, which is %.1f times as long",
        seconds[0], seconds[1], seconds[1] / seconds[0]);
  }

  static void superobs(Path folder) throws Exception {
    Path file = make(folder, "dense", 200, 186, 11_000_000, 300);
    Work.Done run = new Work(file, "sensors.surface.superobs=true").runWithHeap(folder, "4g");
    Benchmarks.say(
        "%,.0f values in one cycle: %.1f s with a heap of 4 GB",
        run.tables().number("select sum(merged) from {fits} where level is null"),
        run.cost().seconds());
  }
}
