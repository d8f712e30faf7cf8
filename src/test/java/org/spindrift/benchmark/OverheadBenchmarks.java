package org.spindrift.benchmark;

import static org.spindrift.benchmark.Benchmarks.say;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.spindrift.Child;
import org.spindrift.Cli;
import org.spindrift.JvmOptions;

/** What Spindrift adds to Spark's own fixed costs. */
final class OverheadBenchmarks {
  private static final int WARM_UP = 100;
  private static final int TIMED = 400;

  /** The launcher's options, class archive and silence, so that bare Spark has its advantages. */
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

  /** Each side's pace is what more cycles or jobs add to a shorter run, checkpoints included. */
  static void cycle(Path folder) throws Exception {
    Race race =
        Race.of(
                3,
                () -> job(folder, List.of()),
                () -> job(folder, TUNED),
                () ->
                    cycle(
                        folder,
                        "{type=lorenz63}",
                        "{type=particle, members=1000, resample-below=1}"),
                () -> cycle(folder, "{type=lorenz63}", "{type=enkf, members=1000}"),
                // The shortest state that has two tiles.
                () ->
                    cycle(
                        folder,
                        "{type=lorenz96, dimension=513}",
                        "{type=letkf, members=4, localization.half-width=1}"))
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

  private static double cycle(Path folder, String model, String method) throws Exception {
    Path file =
        Cli.write(
            folder.resolve("cycle.conf"),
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
    return pace(
        cycles ->
            new Work(file, "twin.cycles=" + cycles)
                .run(folder)
                .tables()
                .number("select seconds from {summary} where diverged = 0"));
  }

  @FunctionalInterface
  private interface Timed {
    double seconds(int repeats) throws Exception;
  }

  private static double pace(Timed work) throws Exception {
    return (work.seconds(WARM_UP + TIMED) - work.seconds(WARM_UP)) / TIMED;
  }
}
