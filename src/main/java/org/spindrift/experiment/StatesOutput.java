package org.spindrift.experiment;

/** Which trajectories the states table holds. */
public enum StatesOutput {
  ALL,
  FIRST,
  NONE;

  public boolean includes(int trajectory) {
    return this == ALL || (this == FIRST && trajectory == 0);
  }
}
