package org.spindrift.run.store;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.spindrift.io.files.UniqueNames;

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

    void checkFileNames() throws IOException {
      UniqueNames.checked(folder);
      for (SavedBlocks blocks : List.of(belief, truth, means)) {
        for (SavedBlocks.Part part : blocks.parts()) {
          UniqueNames.checked(part.file());
        }
      }
    }
  }

  public boolean hasDiverged() {
    return !divergence.isEmpty();
  }

  /** A run that diverged has also read the cycle in which it did. */
  int cyclesRead() {
    return hasDiverged() ? cycle + 1 : cycle;
  }

  public boolean isOver(int cycles) {
    return hasDiverged() || cycle >= cycles;
  }
}
