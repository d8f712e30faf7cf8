package org.spindrift.method.particle;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.RandomStream;
import org.spindrift.method.LogWeights;

/**
 * How divide-and-conquer SMC pairs the particles of two runs of components. Both draw pairs by the
 * mixture weights of Crucinio and Johansen, which for the pair (i, j) are a sum over the parents n
 * of π(n) L(i | n) R(j | n).
 */
public enum DacMerge {
  /** Works out the weight of all N² pairs, at a cost of N³. */
  EXACT,
  /** Draws the parent first, and then the two halves given it, at a cost of N². */
  LIGHTWEIGHT;

  /** For each new particle, its two halves and its parent. */
  record Pairs(int[] left, int[] right, int[] parents) {}

  /** The halves' weights are given for each parent. */
  Pairs draw(
      List<LogWeights> left, List<LogWeights> right, LogWeights parents, RandomStream random) {
    if (this == EXACT) {
      return amongAllPairs(left, right, parents, random);
    }
    int[] chosen = AncestorIndices.systematic(parents.relative(), left.size(), random);
    return new Pairs(halves(left, chosen, random), halves(right, chosen, random), chosen);
  }

  /** Points that are spread evenly lose far fewer particles than independent ones would. */
  private static int[] halves(List<LogWeights> given, int[] parents, RandomStream random) {
    double[] points = AncestorIndices.spread(parents.length, random);
    int[] halves = new int[parents.length];
    Arrays.setAll(halves, k -> Vectors.quantile(given.get(parents[k]).relative(), points[k]));
    return halves;
  }

  private static Pairs amongAllPairs(
      List<LogWeights> left, List<LogWeights> right, LogWeights parents, RandomStream random) {
    int count = left.size();
    double[][] firsts = new double[count][];
    double[][] seconds = new double[count][];
    for (int n = 0; n < count; n++) {
      double weight = parents.relative()[n];
      double share = weight == 0 ? 0 : weight / left.get(n).sum() / right.get(n).sum();
      firsts[n] = Vectors.affine(left.get(n).relative(), share, 0);
      seconds[n] = right.get(n).relative();
    }
    double[][] byFirst = Rows.transpose(firsts);
    double[] weights =
        Stream.of(Rows.product(byFirst, seconds)).flatMapToDouble(Arrays::stream).toArray();
    // Not systematic: with even weights, one offset would pick the same second half in every row.
    int[] picks = AncestorIndices.stratified(weights, count, random);
    Pairs pairs = new Pairs(new int[count], new int[count], new int[count]);
    for (int k = 0; k < count; k++) {
      pairs.left[k] = picks[k] / count;
      pairs.right[k] = picks[k] % count;
      pairs.parents[k] =
          random.pick(Vectors.times(byFirst[pairs.left[k]], Rows.column(seconds, pairs.right[k])));
    }
    return pairs;
  }
}
