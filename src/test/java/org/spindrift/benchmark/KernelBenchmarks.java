package org.spindrift.benchmark;

import static org.spindrift.benchmark.Benchmarks.say;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.spindrift.Child;
import org.spindrift.JvmOptions;

/** Runs the JMH benchmarks with the launcher's options, and sets each against one core's peak. */
final class KernelBenchmarks {
  private KernelBenchmarks() {}

  static void kernels(Path folder) throws Exception {
    Measured.of(
        folder,
        Map.of(),
        List.of(
            "gcc",
            "-O3",
            "-march=native",
            Child.inProject("src/test/resources/peak.c"),
            "-o",
            "peak"));
    double peak =
        Race.of(5, () -> Measured.of(folder, Map.of(), folder.resolve("peak")).figure("gigaflops"))
            .median(0);
    say("one core's peak: %.0f GFlop/s", peak);
    Options options =
        new OptionsBuilder()
            .mode(Mode.AverageTime)
            .timeUnit(TimeUnit.NANOSECONDS)
            .forks(1)
            .jvmArgs(JvmOptions.NEEDED, JvmOptions.TUNING)
            .warmupIterations(4)
            .warmupTime(TimeValue.milliseconds(400))
            .measurementIterations(5)
            .measurementTime(TimeValue.milliseconds(400))
            .verbosity(VerboseMode.SILENT)
            .shouldFailOnError(true)
            .build();
    for (RunResult result : new Runner(options).run()) {
      String name = result.getParams().getBenchmark();
      String method = name.substring(name.lastIndexOf('.') + 1);
      double flops =
          Class.forName(name.substring(0, name.lastIndexOf('.')))
              .getMethod(method)
              .getAnnotation(Flops.class)
              .value();
      double nanos = result.getPrimaryResult().getScore();
      say(
          "%-24s %.3f ± %.3f ns, %5.1f GFlop/s, %4.1f%% of the peak",
          method,
          nanos,
          result.getPrimaryResult().getScoreError(),
          flops / nanos,
          100 * flops / nanos / peak);
    }
  }
}
