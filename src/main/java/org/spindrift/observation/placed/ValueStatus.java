package org.spindrift.observation.placed;

/** What became of an observed value. In lower case, these are the {@code status} in the tables. */
public enum ValueStatus {
  USED,
  REJECTED,
  WITHHELD,
  OUTSIDE,
  LAND,
  /** Part of a super-observation, which is a value of its own. */
  MERGED
}
