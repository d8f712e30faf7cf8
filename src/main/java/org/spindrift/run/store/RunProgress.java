package org.spindrift.run.store;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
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
  }

  public boolean hasDiverged() {
    return !divergence.isEmpty();
  }

  public boolean isOver(int cycles) {
    return hasDiverged() || cycle >= cycles;
  }

  void write(DataOutputStream out) throws IOException {
    out.writeInt(cycle);
    scores.write(out);
    out.writeDouble(seconds);
    out.writeUTF(divergence);
    out.writeUTF(saved.folder);
    saved.belief.write(out);
    saved.truth.write(out);
    saved.means.write(out);
  }

  static RunProgress read(DataInputStream in) throws IOException {
    return new RunProgress(
        in.readInt(),
        ScoreSums.read(in),
        in.readDouble(),
        in.readUTF(),
        new Saved(
            UniqueNames.checked(in.readUTF()),
            SavedBlocks.read(in),
            SavedBlocks.read(in),
            SavedBlocks.read(in)));
  }
}
