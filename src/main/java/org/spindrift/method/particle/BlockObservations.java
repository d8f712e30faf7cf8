package org.spindrift.method.particle;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.geometry.GaspariCohn;
import org.spindrift.geometry.Geometry;
import org.spindrift.geometry.NeighbourSearch;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.method.LogWeights;
import org.spindrift.method.LostMembers;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/** Shares observations out among blocks of {@code size} neighbouring components. */
final class BlockObservations {
  private BlockObservations() {}

  /** Refuses sensors whose likelihood is not a product over the blocks. */
  static Optional<String> refusal(ObservationModel sensor, int size) {
    if (!sensor.noise().isDiagonal() || !sensor.hasDensity()) {
      return Optional.of(
          "needs independent observation errors above 0; give the sensor's variance as a positive"
              + " number or list");
    }
    LinearMap matrix = sensor.matrix();
    for (int row = 0; row < matrix.rows(); row++) {
      int end = matrix.start(row + 1);
      if (end > matrix.start(row)
          && firstColumn(matrix, row) / size != matrix.column(end - 1) / size) {
        return Optional.of(
            "needs each observed value to depend on one %s, and value %d combines components %d and %d; use type = particle or letkf"
                .formatted(
                    size == 1 ? "component" : "block",
                    row,
                    firstColumn(matrix, row),
                    matrix.column(end - 1)));
      }
    }
    return Optional.empty();
  }

  private static int firstColumn(LinearMap matrix, int row) {
    return matrix.start(row) == matrix.start(row + 1) ? 0 : matrix.column(matrix.start(row));
  }

  /** The observations of each block among the components from {@code from} up to {@code to}. */
  static List<Observations> of(Observations all, int from, int to, int size) {
    List<IntStream.Builder> rows =
        Stream.generate(IntStream::builder).limit((to - from - 1) / size + 1).toList();
    LinearMap matrix = all.model().matrix();
    for (int row = 0; row < all.size(); row++) {
      int column = firstColumn(matrix, row);
      if (column >= from && column < to) {
        rows.get((column - from) / size).add(row);
      }
    }
    return rows.stream().map(own -> all.select(own.build().toArray())).toList();
  }

  /** Room for the rows of a whole state, of which a block's observations read only their own. */
  static double[][] frame(int dimension, int members) {
    double[][] frame = new double[dimension][];
    Arrays.fill(frame, new double[members]);
    return frame;
  }

  /** Weights, and the particles that got none because they had no value. */
  record Weighed(LogWeights weights, LostMembers lost) {}

  /** The weights that equally likely particles get from one block's observations. */
  static Weighed weigh(Observations own, double[][] frame) {
    LogWeights equal = LogWeights.equal(frame[0].length, frame[0].length);
    if (own.isEmpty()) {
      return new Weighed(equal, LostMembers.NONE);
    }
    double[] logs = equal.values();
    LostMembers lost = Weighting.addLogDensity(own, frame, logs);
    return new Weighed(LogWeights.of(logs, 0), lost);
  }

  /** The Gaspari-Cohn weight of each block on each other, by the distance of their middles. */
  static LinearMap taper(Geometry geometry, int size, double halfWidth) {
    int[] middles = new int[(geometry.size() - 1) / size + 1];
    Arrays.setAll(middles, b -> (b * size + Math.min(geometry.size(), (b + 1) * size) - 1) / 2);
    NeighbourSearch index = geometry.index(middles);
    LinearMap.Builder taper = new LinearMap.Builder();
    for (int middle : middles) {
      Map<Integer, Double> near = new TreeMap<>();
      index.forEachWithin(middle, 2 * halfWidth, near::put);
      near.forEach((b, apart) -> taper.add(b, Math.max(0, GaspariCohn.weight(apart, halfWidth))));
      taper.endRow();
    }
    return taper.build(middles.length);
  }
}
