package org.spindrift.run;

import java.io.Serializable;
import java.util.List;
import org.spindrift.run.store.RunProgress;

/** The runs that one task works on in turn, until they are done or its time is up. */
record RunBatch(List<Leg> legs, int threads) implements Serializable {
  /** One run, from where it stands to its next checkpoint at most. */
  record Leg(
      int job,
      int trajectory,
      RunProgress from,
      Placement.Limits limits,
      RunProgress.Saved reference)
      implements Serializable {
    Leg(int job, int trajectory, RunProgress from, Placement.Limits limits) {
      this(job, trajectory, from, limits, RunProgress.Saved.NONE);
    }
  }
}
