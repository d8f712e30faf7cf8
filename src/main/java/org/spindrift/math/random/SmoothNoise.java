package org.spindrift.math.random;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.spindrift.math.kernel.Vectors;

/**
 * Normal noise on a grid with fields and levels, smooth in all three directions. Fields are
 * independent.
 *
 * @param scales a random field for each correlation length; they have equal shares of the variance
 * @param deviations the standard deviation of each field at the surface
 * @param fading for each level, both the factor on the deviation and the correlation with the
 *     surface
 * @param slots for each component, (cell × fields + field) × levels + level
 */
public record SmoothNoise(
    List<RandomField> scales, double[] deviations, double[] fading, int[] slots)
    implements Serializable {
  /** Adds a draw, times a factor, to the first components. */
  public void add(double[] state, double factor, RandomStream random) {
    int fields = deviations.length;
    int levels = fading.length;
    double[][] surfaceNoise = new double[fields][];
    double[][] deepNoise = new double[fields][];
    for (int field = 0; field < fields; field++) {
      surfaceNoise[field] = draw(factor * deviations[field], random);
      deepNoise[field] = draw(levels > 1 ? factor * deviations[field] : 0, random);
    }
    double[] deepWeights = Arrays.stream(fading).map(f -> f * Math.sqrt(1 - f * f)).toArray();
    for (int i = 0; i < slots.length; ) {
      int column = slots[i] / levels;
      double top = surfaceNoise[column % fields][column / fields];
      double deep = deepNoise[column % fields][column / fields];
      for (; i < slots.length && slots[i] < (column + 1) * levels; i++) {
        int level = slots[i] - column * levels;
        state[i] += fading[level] * fading[level] * top + deepWeights[level] * deep;
      }
    }
  }

  /** The same for states laid out as {@code [component][member]}. */
  public void add(double[][] members, double factor, RandomStream random) {
    for (int member = 0; member < members[0].length; member++) {
      double[] draw = new double[slots.length];
      add(draw, factor, random);
      for (int i = 0; i < draw.length; i++) {
        members[i][member] += draw[i];
      }
    }
  }

  private double[] draw(double deviation, RandomStream random) {
    double[] sum = new double[scales.get(0).rows() * scales.get(0).columns()];
    if (deviation > 0) {
      for (RandomField scale : scales) {
        Vectors.addScaled(sum, deviation / Math.sqrt(scales.size()), scale.draw(random));
      }
    }
    return sum;
  }

  public double variance(int component) {
    int field = slots[component] / fading.length % deviations.length;
    return Math.pow(deviations[field] * fading[slots[component] % fading.length], 2);
  }
}
