package org.spindrift.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.spindrift.Child;
import org.spindrift.Duck;
import org.spindrift.experiment.run.Units;

/** Prints speeds as ratios within one run. submit/benchmark starts it. */
public final class Benchmarks {
  private static final Path BASELINES =
      Child.inProject(System.getenv().getOrDefault("BASELINES", "../shared/baselines"));

  private Benchmarks() {}

  /** Takes a scratch folder, and the names of the benchmarks. */
  public static void main(String[] arguments) throws Exception {
    for (String name : List.of(arguments).subList(1, arguments.length)) {
      Path folder = Files.createTempDirectory(Path.of(arguments[0]), name);
      say("== %s", name);
      switch (name) {
        case "study" -> study(folder);
        case "letkf" -> letkf(folder);
        case "large" -> large(folder);
        case "particles" -> ClusterBenchmarks.particles(folder);
        case "soak" -> ClusterBenchmarks.soak(folder);
        case "dimension" -> MethodBenchmarks.dimension(folder);
        case "smoother" -> MethodBenchmarks.smoother(folder);
        case "formulas" -> FormulaBenchmarks.formulas(folder);
        case "groups" -> TableBenchmarks.groups(folder);
        case "variational" -> MethodBenchmarks.variational(folder);
        default -> throw new IllegalArgumentException("there is no benchmark " + name);
      }
    }
  }

  static void say(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  /** The two take turns, so that a busy moment of the machine falls on both. */
  private static void study(Path folder) throws Exception {
    double[] theirs = new double[5];
    double[] ours = new double[theirs.length];
    double peak = 0;
    for (int round = 0; round < theirs.length; round++) {
      theirs[round] =
          Measured.baseline(
                  folder, "python3", BASELINES.resolve("lorenz63_study.py"), "observation")
              .seconds();
      Measured run =
          Measured.spindrift(Files.createTempDirectory(folder, "round"), Map.of(), "lorenz63.conf");
      ours[round] = run.seconds();
      peak = Math.max(peak, run.peakBytes());
      say("NumPy %.2f s, Spindrift %.2f s", theirs[round], ours[round]);
    }
    Arrays.sort(theirs);
    Arrays.sort(ours);
    say(
        "medians %.2f s and %.2f s: %.2f times as fast, in %s",
        theirs[2], ours[2], theirs[2] / ours[2], Units.bytes(peak));
  }

  /**
   * The baseline times its cycles alone; Spindrift is timed as a whole process, spin-up included.
   */
  private static void letkf(Path folder) throws Exception {
    int cycles = 60;
    Measured.of(
        folder,
        Map.of(),
        "gcc",
        "-O3",
        "-march=native",
        "-fopenmp",
        BASELINES.resolve("letkf.c"),
        "-lopenblas",
        "-lm",
        "-o",
        "letkf");
    Measured theirs =
        Measured.baseline(
            folder, "OPENBLAS_NUM_THREADS=1", folder.resolve("letkf"), 100_000, cycles);
    say(
        "LAPACK: %.3f s a cycle, RMSE %.3f",
        theirs.figure("seconds_per_cycle"), theirs.figure("rmse_second_half"));
    for (String execution : List.of("auto", "distributed")) {
      Measured ours =
          Measured.spindrift(
              folder,
              Map.of(),
              "lorenz96-large.conf",
              "--overwrite",
              "model.dimension=100000",
              "methods.letkf.members=20",
              "twin={cycles=%d, burn-in=%d}".formatted(cycles, cycles / 2),
              "execution=" + execution);
      say(
          "%s: %.3f s a cycle, RMSE %.3f: %.2f times as fast",
          execution,
          ours.seconds() / cycles,
          new Duck(folder.resolve("out")).number("select rmse from {summary}"),
          theirs.figure("seconds_per_cycle") * cycles / ours.seconds());
    }
  }

  private static void large(Path folder) throws Exception {
    for (int dimension : new int[] {19_000, 190_000, 1_900_000}) {
      Measured run =
          Measured.spindrift(
              folder,
              Measured.withHugePages("8g"),
              "lorenz96-large.conf",
              "--overwrite",
              "model.dimension=" + dimension);
      Duck result = new Duck(folder.resolve("out"));
      double seconds = result.number("select seconds / 10 from {summary}");
      say(
          "%,9d components: %6.2f s a cycle, %.1f microseconds a component, in %s; RMSE by cycle"
              + " %s",
          dimension,
          seconds,
          1e6 * seconds / dimension,
          Units.bytes(run.peakBytes()),
          result.column(
              "select round(sqrt(squared_error / "
                  + dimension
                  + "), 2) from {cycles} order by cycle"));
    }
  }
}
