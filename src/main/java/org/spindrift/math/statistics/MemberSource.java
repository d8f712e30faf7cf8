package org.spindrift.math.statistics;

import java.io.Serializable;

/** An ensemble that is stored, and is read in parts wherever they are needed. */
public interface MemberSource extends Serializable {
  int members();

  int dimension();

  /**
   * Reads consecutive runs of one member's components.
   *
   * @param bounds run k has the components from bounds[k] up to bounds[k + 1]
   */
  double[][] read(int member, int[] bounds);
}
