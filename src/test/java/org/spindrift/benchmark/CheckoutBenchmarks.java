package org.spindrift.benchmark;

import static org.spindrift.benchmark.Benchmarks.say;

import java.nio.file.Path;
import java.util.List;
import org.spindrift.Child;

/** Times Spindrift's side of each default benchmark in this checkout and in another, in turns. */
final class CheckoutBenchmarks {
  private static final Path HERE = Child.inProject("");
  private static final int TIMED_CYCLES = 200;

  /** Both runs end before the first checkpoint, which is a job of its own. */
  private static final int FEW_CYCLES = 2;

  private static final int MORE_CYCLES = 12;

  private final Path other;
  private final Path folder;

  CheckoutBenchmarks(Path other, Path folder) {
    this.other = other;
    this.folder = folder;
  }

  void run(String name) throws Exception {
    switch (name) {
      case "study" -> wholeProcess(name, 5, Work.STUDY);
      case "sde" -> wholeProcess(name, 3, Work.SDE);
      case "volatility" -> wholeProcess(name, 5, Work.volatility(folder));
      case "letkf" -> wholeProcess(name, 3, Work.LETKF);
      case "etkf" -> wholeProcess(name, 5, Work.ETKF);
      case "start" -> {
        wholeProcess(name, 15, Work.shipped("nile.conf"));
        wholeProcess("start as a Spark task", 5, Work.shipped("nile.conf", "execution=tasks"));
      }
      case "rows" ->
          wholeProcess(name, 5, new Work(TableBenchmarks.write(folder, "single", 1, 1_000_000)));
      case "cycle" -> {
        for (DistributedCycle cycle : DistributedCycle.values()) {
          cycle(cycle);
        }
      }
      default ->
          throw new IllegalArgumentException(
              "only rows and the default benchmarks run against a checkout, not " + name);
    }
  }

  private void wholeProcess(String name, int rounds, Work work) throws Exception {
    compare(name, rounds, checkout -> work.runIn(checkout, folder).cost().seconds());
  }

  /** The mean of a run's first cycles, so unlike the benchmark "cycle" it includes the warm-up. */
  private void cycle(DistributedCycle cycle) throws Exception {
    Work work = cycle.work(folder, TIMED_CYCLES);
    compare(
        cycle + " cycle",
        3,
        checkout -> DistributedCycle.seconds(work.runIn(checkout, folder)) / TIMED_CYCLES);
    say(
        "%s cycle: %s there, and %s here",
        cycle, jobsAndStages(cycle, other), jobsAndStages(cycle, HERE));
  }

  /** What more cycles add to the scheduler's log. */
  private String jobsAndStages(DistributedCycle cycle, Path checkout) throws Exception {
    List<String> few = sparkLog(cycle.work(folder, FEW_CYCLES), checkout);
    List<String> more = sparkLog(cycle.work(folder, MORE_CYCLES), checkout);
    return perCycle(few, more, "Got job .*")
        + " jobs in "
        + perCycle(few, more, "Submitting \\w+Stage .*")
        + " stages";
  }

  private List<String> sparkLog(Work work, Path checkout) throws Exception {
    return work.runIn(checkout, folder, "env", "SPINDRIFT_LOG=info")
        .cost()
        .result()
        .err()
        .lines()
        .toList();
  }

  private static double perCycle(List<String> few, List<String> more, String message) {
    return (double) (count(more, message) - count(few, message)) / (MORE_CYCLES - FEW_CYCLES);
  }

  private static long count(List<String> log, String message) {
    return log.stream().filter(line -> line.matches(".* DAGScheduler: " + message)).count();
  }

  @FunctionalInterface
  private interface Timing {
    double seconds(Path checkout) throws Exception;
  }

  private void compare(String name, int defaultRounds, Timing timing) throws Exception {
    String rounds = System.getenv("ROUNDS");
    Race race =
        Race.of(
                rounds == null ? defaultRounds : Integer.parseInt(rounds),
                () -> timing.seconds(other),
                () -> timing.seconds(HERE))
            .say("the other checkout", "this checkout");
    say("%s: this checkout takes %.3f times as long", name, race.ratio(1, 0));
  }
}
