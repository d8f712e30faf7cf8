package org.spindrift.run;

import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunProgress;

/** The share of the work that is done, for any thread to read. Cycles are weighted by cost. */
public final class ProgressMeter {
  private final List<Plan.Entry> entries;
  private final List<AtomicIntegerArray> cyclesDone;
  private final double doneBefore;

  ProgressMeter(Plan plan, ResultFolder output) {
    entries = plan.entries();
    cyclesDone =
        entries.stream().map(entry -> new AtomicIntegerArray(entry.job().trajectories())).toList();
    for (Plan.Entry entry : entries) {
      for (int trajectory = 0; trajectory < entry.job().trajectories(); trajectory++) {
        update(entry.job(), trajectory, output.progress(entry.job().run(trajectory)));
      }
    }
    doneBefore = done();
  }

  void update(Job job, int trajectory, int cycle) {
    cyclesDone.get(job.index()).lazySet(trajectory, cycle);
  }

  void update(Job job, int trajectory, RunProgress progress) {
    update(
        job,
        trajectory,
        progress.isOver(job.experiment().cycles(trajectory)) ? job.cycles() : progress.cycle());
  }

  /** The share that was done before a resume, which must not count towards the pace. */
  public double doneBefore() {
    return doneBefore;
  }

  public double done() {
    double done = 0;
    double all = 0;
    for (Plan.Entry entry : entries) {
      AtomicIntegerArray cycles = cyclesDone.get(entry.job().index());
      done +=
          entry.secondsPerCycle()
              * (double) IntStream.range(0, cycles.length()).mapToLong(cycles::get).sum();
      all += entry.secondsPerCycle() * ((double) cycles.length() * entry.job().cycles());
    }
    return done / all;
  }
}
