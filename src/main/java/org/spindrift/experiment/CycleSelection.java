package org.spindrift.experiment;

import java.io.Serializable;
import java.util.Set;

/** Some chosen cycles, or all. */
public record CycleSelection(boolean isAll, Set<Integer> chosen) implements Serializable {
  public boolean includes(int cycle) {
    return isAll || (!chosen.isEmpty() && chosen.contains(cycle));
  }

  public boolean hasAny() {
    return isAll || !chosen.isEmpty();
  }
}
