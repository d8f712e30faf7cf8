package org.spindrift.run;

import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.stream.IntStream;
import org.spindrift.run.store.ResultFolder;
import org.spindrift.run.store.RunProgress;

/** The share of the work that is done, for any thread to read. Cycles weigh as they cost. */
public final class ProgressMeter {
  private final List<Plan.Entry> entries;
  private final List<AtomicIntegerArray> reached;
  private final double doneBefore;

  ProgressMeter(Plan plan, ResultFolder output) {
    entries = plan.entries();
    reached =
        entries.stream().map(entry -> new AtomicIntegerArray(entry.job().trajectories())).toList();
    for (Plan.Entry entry : entries) {
      for (int trajectory = 0; trajectory < entry.job().trajectories(); trajectory++) {
        reach(entry.job(), trajectory, output.standing(entry.job().run(trajectory)));
      }
    }
    doneBefore = done();
  }

  void reach(Job job, int trajectory, int cycle) {
    reached.get(job.index()).lazySet(trajectory, cycle);
  }

  void reach(Job job, int trajectory, RunProgress standing) {
    reach(
        job,
        trajectory,
        standing.isOver(job.experiment().cycles(trajectory)) ? job.cycles() : standing.cycle());
  }

  /** What earlier runs had done, which says nothing of this one's pace. */
  public double doneBefore() {
    return doneBefore;
  }

  public double done() {
    double done = 0;
    double all = 0;
    for (Plan.Entry entry : entries) {
      AtomicIntegerArray cycles = reached.get(entry.job().index());
      done +=
          entry.secondsPerCycle()
              * (double) IntStream.range(0, cycles.length()).mapToLong(cycles::get).sum();
      all += entry.secondsPerCycle() * ((double) cycles.length() * entry.job().cycles());
    }
    return done / all;
  }
}
