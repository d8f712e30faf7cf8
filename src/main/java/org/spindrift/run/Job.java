package org.spindrift.run;

import java.io.Serializable;
import java.util.List;
import org.spindrift.experiment.Estimation;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ForecastHorizon;
import org.spindrift.run.store.RunId;
import org.spindrift.run.store.RunProgress;

/**
 * One method on every trajectory of one experiment, as a task needs to know it.
 *
 * @param augmentedKeys the parameters that the method estimates as part of its state
 * @param isReference whether other methods are measured against its means
 * @param canGrow whether a later run may go on from its end, with more rows of observations
 * @param writesEnsemble whether its last analysis goes into copies of the prior's files
 */
record Job(
    int index,
    int point,
    String method,
    Estimation.Variant setup,
    ForecastHorizon horizon,
    List<String> augmentedKeys,
    boolean isReference,
    boolean canGrow,
    boolean writesEnsemble,
    Placement placement)
    implements Serializable {
  RunId run(int trajectory) {
    return new RunId(point, method, trajectory);
  }

  Experiment experiment() {
    return setup.experiment();
  }

  int trajectories() {
    return experiment().schedule().trajectories();
  }

  /** An estimate, for the longest trajectory. */
  double secondsPerRun() {
    return placement.secondsPerCycle() * experiment().schedule().cycles();
  }

  Job with(Estimation.Variant learnt) {
    return new Job(
        index,
        point,
        method,
        learnt,
        horizon,
        augmentedKeys,
        isReference,
        canGrow,
        writesEnsemble,
        placement);
  }

  RunBatch.Item item(int trajectory, RunProgress from, RunProgress.Saved reference) {
    int cycles =
        Math.min(experiment().cycles(trajectory) - from.cycle(), placement.checkpointCycles());
    return new RunBatch.Item(
        index, trajectory, from, reference, placement.secondsPerCycle(), cycles);
  }
}
