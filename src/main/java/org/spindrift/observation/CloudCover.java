package org.spindrift.observation;

import java.io.Serializable;
import java.util.BitSet;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomField;

/**
 * Patches that hide some of a twin's values, drawn anew in each cycle.
 *
 * @param cells the cell of each value, or -1 if clouds do not hide it
 */
public record CloudCover(RandomField pattern, int[] cells, double share) implements Serializable {
  public BitSet hidden(Draws draws) {
    // Block 0 draws the values' errors.
    return pattern.patches(cells, share, draws.stream(Draws.Purpose.OBSERVATION, 1));
  }
}
