package org.spindrift.method;

import java.io.Serializable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.math.statistics.Moments;

/**
 * The means and the variances of a run of the state's components, from {@code first} on.
 *
 * @param signal beside a forecast that was analysed locally with values that have places, the
 *     degrees of freedom for signal of each component's domain, or NaN; otherwise empty
 */
public record ComponentMoments(int first, Moments moments, double[] signal)
    implements Serializable {

  public ComponentMoments(int first, Moments moments) {
    this(first, moments, new double[0]);
  }

  /** The whole state as one block in this JVM. */
  public static Blocks<ComponentMoments> whole(Moments moments) {
    return MemoryWorkspace.SERIAL.single(new ComponentMoments(0, moments));
  }

  /** Brings the moments of every component to this JVM. */
  public static Moments gather(Blocks<ComponentMoments> blocks) {
    return blocks.reduce((index, run) -> run.moments, Moments::join);
  }
}
