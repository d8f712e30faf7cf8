package org.spindrift.math.statistics;

import java.util.List;

/**
 * Members that are in memory, each in the same consecutive runs of components.
 *
 * @param starts the first component of each run, and then the dimension
 * @param runs for each member, its runs
 */
public record MemberSlices(int[] starts, List<double[][]> runs) implements MemberSource {
  @Override
  public int members() {
    return runs.size();
  }

  @Override
  public int dimension() {
    return starts[starts.length - 1];
  }

  @Override
  public double[][] read(int member, int[] bounds) {
    double[][] own = runs.get(member);
    double[][] read = new double[bounds.length - 1][];
    int run = 0;
    for (int k = 0; k < read.length; k++) {
      read[k] = new double[bounds[k + 1] - bounds[k]];
      for (int at = bounds[k], end; at < bounds[k + 1]; at = end) {
        while (starts[run + 1] <= at) {
          run++;
        }
        end = Math.min(bounds[k + 1], starts[run + 1]);
        System.arraycopy(own[run], at - starts[run], read[k], at - bounds[k], end - at);
      }
    }
    return read;
  }
}
