package org.spindrift.run.store;

import java.io.Serializable;

/**
 * How far one run has come.
 *
 * @param cycle the last cycle that it completed
 * @param divergence why the next cycle failed; empty if none did
 */
public record RunProgress(
    int cycle, ScoreSums scores, double seconds, String divergence, Saved saved)
    implements Serializable {
  public static final RunProgress START = new RunProgress(0, ScoreSums.EMPTY, 0, "", Saved.NONE);

  /**
   * The state to go on from, in a folder of its own. Only a twin has a truth, and only a reference
   * keeps its means.
   */
  public record Saved(String folder, SavedBlocks belief, SavedBlocks truth, SavedBlocks means)
      implements Serializable {
    public static final Saved NONE =
        new Saved("none", SavedBlocks.NONE, SavedBlocks.NONE, SavedBlocks.NONE);
  }

  public boolean hasDiverged() {
    return !divergence.isEmpty();
  }

  public boolean isOver(int cycles) {
    return hasDiverged() || cycle >= cycles;
  }
}
