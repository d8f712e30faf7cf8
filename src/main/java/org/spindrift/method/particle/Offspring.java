package org.spindrift.method.particle;

import java.io.Serializable;
import org.spindrift.method.LogWeights;

/** How many offspring each block has, which the driver knows, and how a block shares them out. */
interface Offspring extends Serializable {

  /** One count for each block; they sum to the ensemble's size. */
  int[] counts();

  /** Entry j is the number of offspring of the block's particles 0 to j together. */
  int[] ends(int block, LogWeights weights);

  /** The last entry with any weight. It takes what rounding leaves, so a dead one never does. */
  static int lastAlive(double[] weights) {
    int last = weights.length - 1;
    while (last > 0 && weights[last] == 0) {
      last--;
    }
    return last;
  }
}
