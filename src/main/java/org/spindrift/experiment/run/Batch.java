package org.spindrift.experiment.run;

import java.io.Serializable;
import java.util.List;
import org.spindrift.experiment.store.Standing;

/** The runs that one task works on in turn, until they are done or its time is up. */
record Batch(List<Leg> legs, int threads) implements Serializable {
  /** One run, from where it stands to its next checkpoint at most. */
  record Leg(
      int job, int trajectory, Standing from, Placement.Limits limits, Standing.Saved reference)
      implements Serializable {
    Leg(int job, int trajectory, Standing from, Placement.Limits limits) {
      this(job, trajectory, from, limits, Standing.Saved.NONE);
    }
  }
}
