package org.spindrift.benchmark;

import static org.spindrift.benchmark.Benchmarks.say;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.spindrift.Child;

/** What Spindrift adds to Spark's own fixed costs. */
final class OverheadBenchmarks {
  private static final int WARM_UP = 100;
  private static final int TIMED = 400;

  /** The launcher's options, class archive and silence, so that bare Spark has its advantages. */
  private static final List<String> TUNED =
      List.of(
          "@" + Child.inProject("submit/java-tuning"),
          "-XX:SharedArchiveFile=" + Child.inProject("target/spindrift.jsa"),
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:CompilerDirectivesFile=" + Child.inProject("submit/java-compiler.json"),
          "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider");

  private OverheadBenchmarks() {}

  private static Measured bare(Path folder, List<String> options, int jobs) throws Exception {
    return Measured.of(
        folder,
        Map.of("SPARK_LOCAL_IP", "127.0.0.1"),
        Path.of(System.getProperty("java.home"), "bin", "java"),
        "@" + Child.inProject("submit/java-options"),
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

  /** Each side's pace is what more cycles or jobs add to a shorter run, checkpoints included. */
  static void cycle(Path folder) throws Exception {
    Race race =
        Race.of(
                3,
                () -> job(folder, List.of()),
                () -> job(folder, TUNED),
                () ->
                    cycle(folder, "lorenz63.conf", "type=particle, members=1000, resample-below=1"),
                () -> cycle(folder, "lorenz63.conf", "type=enkf, members=1000"),
                () ->
                    cycle(
                        folder,
                        "lorenz63.conf",
                        "type=letkf, members=10, localization.half-width=1"))
            .say("bare job", "bare job with the launcher's options", "particle", "enkf", "letkf");
    double job = Math.min(race.median(0), race.median(1));
    say(
        "a cycle takes %.2f (particle), %.2f (enkf) and %.2f (letkf) times as long as the faster"
            + " bare job",
        race.median(2) / job, race.median(3) / job, race.median(4) / job);
  }

  private static double job(Path folder, List<String> options) throws Exception {
    return (bare(folder, options, WARM_UP + TIMED).figure("milliseconds")
            - bare(folder, options, WARM_UP).figure("milliseconds"))
        / 1e3
        / TIMED;
  }

  private static double cycle(Path folder, String file, String method) throws Exception {
    return (cycles(folder, file, method, WARM_UP + TIMED) - cycles(folder, file, method, WARM_UP))
        / TIMED;
  }

  private static double cycles(Path folder, String file, String method, int cycles)
      throws Exception {
    return Work.shipped(
            file,
            "sweep={}",
            "bound=false",
            "methods={}",
            "methods.m={" + method + "}",
            "twin={trajectories=1, cycles=" + cycles + "}",
            "output={}",
            "output.states=none",
            "execution=distributed")
        .run(folder)
        .tables()
        .number("select seconds from {summary}");
  }
}
