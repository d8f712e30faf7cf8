package org.spindrift.method;

import java.io.Serializable;
import java.util.List;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.kernel.Vectors;

/** The members at one moment of a cycle, in patches that stay where the members are. */
public record Snapshot(Blocks<List<Patch>> patches) {
  /**
   * Some components of some members.
   *
   * @param values laid out as {@code [component][member]}
   * @param weights each member's share of the whole ensemble's
   */
  public record Patch(int firstMember, int firstComponent, double[][] values, double[] weights)
      implements Serializable {
    public static Patch equal(int firstMember, int firstComponent, double[][] values, int members) {
      return new Patch(
          firstMember, firstComponent, values, Vectors.filled(values[0].length, 1.0 / members));
    }
  }

  /** The members before and after an analysis. */
  public record Pair(Snapshot forecast, Snapshot analysis) {}

  /** One patch of each block. */
  public static <T> Snapshot of(Blocks<T> blocks, Blocks.Mapper<T, Patch> patch) {
    return new Snapshot(blocks.map((index, block) -> List.of(patch.apply(index, block))));
  }
}
