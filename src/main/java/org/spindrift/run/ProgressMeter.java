package org.spindrift.run;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunId;
import org.spindrift.run.store.RunProgress;

/** The share of the work that is done, for any thread to read. Cycles are weighted by cost. */
public final class ProgressMeter {
  private final Map<RunId, Counter> counters = new HashMap<>();
  private final double doneBefore;

  private record Counter(AtomicInteger done, int cycles, double weight) {}

  ProgressMeter(Plan plan, ResultFolder output) {
    for (Job job : plan.jobs()) {
      double weight = job.placement().secondsPerCycle();
      for (int k = 0; k < job.trajectories(); k++) {
        counters.put(
            job.run(k), new Counter(new AtomicInteger(), job.experiment().cycles(k), weight));
        update(job.run(k), output.progress(job.run(k)));
      }
    }
    doneBefore = done();
  }

  AtomicInteger cycle(RunId run) {
    return requireNonNull(counters.get(run)).done;
  }

  void update(RunId run, RunProgress progress) {
    cycle(run).set(progress.hasDiverged() ? Integer.MAX_VALUE : progress.cycle());
  }

  /** The share that was done before a resume, which must not count towards the pace. */
  public double doneBefore() {
    return doneBefore;
  }

  public double done() {
    double done = 0;
    double all = 0;
    for (Counter run : counters.values()) {
      done += run.weight * Math.min(run.done.get(), run.cycles);
      all += run.weight * run.cycles;
    }
    return done / all;
  }
}
