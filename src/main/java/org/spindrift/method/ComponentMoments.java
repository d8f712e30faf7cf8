package org.spindrift.method;

import java.io.Serializable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.math.statistics.Moments;

/** The means and the variances of a run of the state's components, from {@code first} on. */
public record ComponentMoments(int first, Moments moments) implements Serializable {

  /** The whole state as one block in this JVM. */
  public static Blocks<ComponentMoments> whole(Moments moments) {
    return MemoryWorkspace.SERIAL.single(new ComponentMoments(0, moments));
  }

  /** Brings the moments of every component to this JVM. */
  public static Moments gather(Blocks<ComponentMoments> blocks) {
    return blocks.reduce((index, run) -> run.moments, Moments::join);
  }
}
