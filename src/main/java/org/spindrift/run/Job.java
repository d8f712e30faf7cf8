package org.spindrift.run;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.method.Filter;
import org.spindrift.run.store.RunId;

/**
 * One method on every trajectory of one experiment, as a task needs to know it.
 *
 * @param ignored the entries of the sensors that it does not use
 * @param riders the keys that ride in the method's state
 * @param isReference whether other methods are measured against its means
 * @param canGrow whether a later run may go on from its end, with more rows of observations
 */
record Job(
    int index,
    int point,
    Experiment experiment,
    String method,
    Filter<?> filter,
    BitSet ignored,
    ForecastHorizon horizon,
    List<String> riders,
    boolean isReference,
    boolean canGrow)
    implements Serializable {

  RunId run(int trajectory) {
    return new RunId(point, method, trajectory);
  }

  /** Of the longest trajectory. */
  int cycles() {
    return experiment.schedule().cycles();
  }

  int trajectories() {
    return experiment.schedule().trajectories();
  }

  /** With the keys that it has learnt. */
  Job as(Estimation.Variant learnt) {
    return new Job(
        index,
        point,
        learnt.experiment(),
        method,
        learnt.filter(),
        ignored,
        horizon,
        riders,
        isReference,
        canGrow);
  }
}
