package org.spindrift.benchmark;

import static org.spindrift.benchmark.Benchmarks.say;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.spindrift.Child;
import org.spindrift.report.Quantities;

/** Whole runs against the programs in the folder of baselines. */
final class BaselineBenchmarks {
  private static final Path BASELINES =
      Child.inProject(System.getenv().getOrDefault("BASELINES", "../shared/baselines"));

  private BaselineBenchmarks() {}

  static void study(Path folder) throws Exception {
    race(folder, 5, Work.STUDY, () -> numpy(folder, "lorenz63_study.py", "observation"));
  }

  static void sde(Path folder) throws Exception {
    race(folder, 3, Work.SDE, () -> numpy(folder, "lorenz63_study.py", "step"));
  }

  static void volatility(Path folder) throws Exception {
    Work.Done done =
        race(
            folder,
            3,
            Work.volatility(folder),
            () -> numpy(folder, "volatility_filter.py", Work.returns(), 1_000_000));
    say("log-likelihood %.2f", done.tables().number("select log_likelihood from {summary}"));
  }

  private static double numpy(Path folder, String script, Object... arguments) throws Exception {
    return Measured.baseline(folder, "python3", BASELINES.resolve(script), List.of(arguments))
        .seconds();
  }

  /** The baseline times its cycles alone, and Spindrift is timed with its start and spin-up. */
  static void letkf(Path folder) throws Exception {
    Measured.of(
        folder,
        Map.of(),
        List.of("gcc", "-O3", "-march=native", "-fopenmp", BASELINES.resolve("letkf.c")),
        List.of("-lopenblas", "-lm", "-o", "letkf"));
    double[] theirs = {0};
    Work.Done done =
        race(
            folder,
            3,
            Work.LETKF,
            () -> {
              Measured run =
                  Measured.baseline(
                      folder,
                      "OPENBLAS_NUM_THREADS=1",
                      folder.resolve("letkf"),
                      100_000,
                      Work.LETKF_CYCLES);
              theirs[0] = run.figure("rmse_second_half");
              return Work.LETKF_CYCLES * run.figure("seconds_per_cycle");
            });
    say(
        "RMSE %.3f, and the baseline's %.3f",
        done.tables().number("select rmse from {summary}"), theirs[0]);
  }

  /** DAPPER is timed separately. At this low inflation some runs diverge, hence the median. */
  static void etkf(Path folder) throws Exception {
    Race.of(5, () -> Work.ETKF.seconds(folder)).say("Spindrift");
    say(
        "median RMSE of a trajectory %.3f",
        Work.ETKF
            .run(folder)
            .tables()
            .number(
                "select median(rmse) from (select avg(sqrt(squared_error / 40)) rmse from {cycles}"
                    + " where cycle > 400 group by trajectory)"));
  }

  /** Times both sides in turns, and returns the last of Spindrift's runs. */
  private static Work.Done race(Path folder, int rounds, Work ours, Callable<Double> theirs)
      throws Exception {
    Work.Done[] last = new Work.Done[1];
    Race race =
        Race.of(
                rounds,
                theirs,
                () -> {
                  last[0] = ours.run(folder);
                  return last[0].cost().seconds();
                })
            .say("baseline", "Spindrift");
    say(
        "%.1f times as fast, in %s",
        race.ratio(0, 1), Quantities.bytes(last[0].cost().peakBytes()));
    return last[0];
  }

  /** The process is held to one core by taskset, so the JVM's own threads share it too. */
  static void cores(Path folder) throws Exception {
    for (Work work :
        List.of(Work.STUDY, Work.SDE, Work.volatility(folder), Work.LETKF, Work.ETKF)) {
      Race race =
          Race.of(
              3,
              () -> work.seconds(folder, "taskset", "-c", "0"),
              () -> work.seconds(folder, "taskset", "-c", "0,1"));
      say(
          "%s: %.2f s on one core and %.2f s on two, a gain of %.2f",
          work.file().getFileName(), race.median(0), race.median(1), race.ratio(0, 1));
    }
  }
}
