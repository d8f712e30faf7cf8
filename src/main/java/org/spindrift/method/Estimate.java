package org.spindrift.method;

import java.io.Serializable;
import java.util.List;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.statistics.Moments;

/** What a belief says of the state, in one of the two ways in which it can be cut into blocks. */
public sealed interface Estimate permits ComponentEstimate, MemberEstimate {

  /**
   * Some components of some members.
   *
   * @param values laid out as {@code [component][member]}
   * @param weights each member's share of the whole ensemble's weight
   */
  record Patch(int firstMember, int firstComponent, double[][] values, double[] weights)
      implements Serializable {}

  /** The mean and the variance of each component, where they live. */
  Blocks<ComponentMoments> marginals();

  boolean hasMembers();

  /** The members, where they live, if there are any. */
  Blocks<List<Patch>> members();

  /** Brings the moments of every component to this JVM. */
  default Moments moments() {
    return ComponentMoments.gather(marginals());
  }
}
