package org.spindrift.benchmark;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.spindrift.Duck;
import org.spindrift.report.Quantities;

/** Prints speeds as ratios within one run. submit/benchmark starts it. */
public final class Benchmarks {
  private Benchmarks() {}

  /** Takes a scratch folder, another checkout or "", and the names of the benchmarks. */
  public static void main(String[] arguments) throws Exception {
    for (String name : List.of(arguments).subList(2, arguments.length)) {
      Path folder = Files.createTempDirectory(Path.of(arguments[0]), name);
      say("== %s", name);
      if (arguments[1].isEmpty()) {
        run(name, folder);
      } else {
        new CheckoutBenchmarks(Path.of(arguments[1]), folder).run(name);
      }
    }
  }

  private static void run(String name, Path folder) throws Exception {
    switch (name) {
      case "study" -> BaselineBenchmarks.study(folder);
      case "sde" -> BaselineBenchmarks.sde(folder);
      case "volatility" -> BaselineBenchmarks.volatility(folder);
      case "letkf" -> BaselineBenchmarks.letkf(folder);
      case "etkf" -> BaselineBenchmarks.etkf(folder);
      case "start" -> OverheadBenchmarks.start(folder);
      case "cycle" -> OverheadBenchmarks.cycle(folder);
      case "kernels" -> KernelBenchmarks.kernels(folder);
      case "cores" -> BaselineBenchmarks.cores(folder);
      case "large" -> large(folder);
      case "particles" -> ClusterBenchmarks.particles(folder);
      case "soak" -> ClusterBenchmarks.soak(folder);
      case "dimension" -> MethodBenchmarks.dimension(folder);
      case "smoother" -> MethodBenchmarks.smoother(folder);
      case "formulas" -> FormulaBenchmarks.formulas(folder);
      case "offline" -> OfflineBenchmarks.offline(folder);
      case "offline-scale" -> OfflineBenchmarks.scale(folder);
      case "superobs" -> OfflineBenchmarks.superobs(folder);
      case "groups" -> TableBenchmarks.groups(folder);
      case "variational" -> MethodBenchmarks.variational(folder);
      default -> throw new IllegalArgumentException("there is no benchmark " + name);
    }
  }

  static void say(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  private static void large(Path folder) throws Exception {
    for (int dimension : new int[] {19_000, 190_000, 1_900_000}) {
      Work.Done run =
          Work.shipped("lorenz96-large.conf", "model.dimension=" + dimension)
              .runWithHeap(folder, "8g");
      Duck result = run.tables();
      double seconds = result.number("select seconds / 10 from {summary}");
      say(
          "%,9d components: %6.2f s a cycle, %.1f microseconds a component, in %s; RMSE by cycle"
              + " %s",
          dimension,
          seconds,
          1e6 * seconds / dimension,
          Quantities.bytes(run.cost().peakBytes()),
          result.column(
              "select round(sqrt(squared_error / "
                  + dimension
                  + "), 2) from {cycles} order by cycle"));
    }
  }
}
