package org.spindrift.method.particle;

import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.spindrift.geometry.GaspariCohn;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.NeighbourSearch;
import org.spindrift.math.linalg.LinearMap;

/**
 * The Gaspari-Cohn weight of each block of components on each other, by the distance of their
 * middles.
 */
public final class BlockTaper {
  private BlockTaper() {}

  public static LinearMap of(Geometry geometry, int size, double halfWidth) {
    int dimension = geometry.size();
    int[] middles =
        IntStream.range(0, (dimension - 1) / size + 1)
            .map(block -> (block * size + Math.min(dimension, (block + 1) * size) - 1) / 2)
            .toArray();
    NeighbourSearch index = geometry.index(middles);
    LinearMap.Builder taper = new LinearMap.Builder();
    for (int middle : middles) {
      SortedMap<Integer, Double> near = new TreeMap<>();
      index.forEachWithin(
          middle,
          2 * halfWidth,
          (block, distance) ->
              near.put(block, Math.max(0, GaspariCohn.weight(distance, halfWidth))));
      near.forEach(taper::add);
      taper.endRow();
    }
    return taper.build(middles.length);
  }
}
