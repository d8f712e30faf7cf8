package org.spindrift.benchmark;

import static org.spindrift.benchmark.Benchmarks.say;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.spindrift.Child;
import org.spindrift.JvmOptions;

/** What Spindrift adds to Spark's own fixed costs. */
final class OverheadBenchmarks {
  private static final int WARM_UP = 100;
  private static final int TIMED = 400;

  /** Gives bare Spark the launcher's JVM options and class archive, and turns its log off too. */
  private static final List<String> TUNED =
      List.of(
          JvmOptions.TUNING,
          JvmOptions.ARCHIVE,
          JvmOptions.DIRECTIVES,
          "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider");

  private OverheadBenchmarks() {}

  private static Measured bare(Path folder, List<String> options, int jobs) throws Exception {
    return Measured.of(
        folder,
        Map.of("SPARK_LOCAL_IP", "127.0.0.1"),
        Path.of(System.getProperty("java.home"), "bin", "java"),
        JvmOptions.NEEDED,
        options,
        "-cp",
        String.join(
            File.pathSeparator,
            Child.inProject("target/spindrift.jar").toString(),
            Files.readString(Child.inProject("target/spark.classpath")).strip(),
            Child.inProject("target/test-classes").toString()),
        BareSpark.class.getName(),
        jobs);
  }

  static void start(Path folder) throws Exception {
    Race race =
        Race.of(
                9,
                () -> bare(folder, List.of(), 0).seconds(),
                () -> bare(folder, TUNED, 0).seconds(),
                () -> Work.shipped("nile.conf").seconds(folder),
                () -> Work.shipped("nile.conf", "execution=tasks").seconds(folder))
            .say(
                "bare Spark",
                "bare Spark with the launcher's options",
                "nile.conf",
                "nile.conf as a Spark task");
    say(
        "nile.conf takes %.2f times as long as the faster bare Spark, and %.2f times as a task",
        race.ratio(2, 1), race.ratio(3, 1));
  }

  /** Times a long run less a short one, which leaves out the warm-up but not checkpoints. */
  static void cycle(Path folder) throws Exception {
    Race race =
        Race.of(
                3,
                () -> job(folder, List.of()),
                () -> job(folder, TUNED),
                () -> cycle(folder, DistributedCycle.PARTICLE),
                () -> cycle(folder, DistributedCycle.ENKF),
                () -> cycle(folder, DistributedCycle.LETKF))
            .say("bare job", "bare job with the launcher's options", "particle", "enkf", "letkf");
    double job = Math.min(race.median(0), race.median(1));
    say(
        "a cycle takes %.2f (particle), %.2f (enkf) and %.2f (letkf) times as long as the faster"
            + " bare job",
        race.median(2) / job, race.median(3) / job, race.median(4) / job);
  }

  private static double job(Path folder, List<String> options) throws Exception {
    return pace(jobs -> bare(folder, options, jobs).figure("milliseconds") / 1e3);
  }

  private static double cycle(Path folder, DistributedCycle cycle) throws Exception {
    return pace(cycles -> DistributedCycle.seconds(cycle.work(folder, cycles).run(folder)));
  }

  @FunctionalInterface
  private interface Timed {
    double seconds(int repeats) throws Exception;
  }

  private static double pace(Timed work) throws Exception {
    return (work.seconds(WARM_UP + TIMED) - work.seconds(WARM_UP)) / TIMED;
  }
}
