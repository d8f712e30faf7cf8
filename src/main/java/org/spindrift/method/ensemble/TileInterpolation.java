package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.SparseExchange;
import org.spindrift.blocks.Split;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.observation.placed.PlacedValues;

/**
 * Applies the operators of values that have places to members that lie in tiles. A value near a
 * tile's edge reads a few components of the next, which are fetched for it.
 */
final class TileInterpolation {
  private TileInterpolation() {}

  /** The components, in rising order, that a tile wants from another. */
  private record Request(int tile, int[] components) implements Serializable {}

  /** Those components of every member. */
  private record Reply(int[] components, double[][] members) implements Serializable {}

  private record Operands(double[][] members, LinearMap operator) {}

  /**
   * Hx of the {@link PlacedValues#interpolated} values, as {@code [member][value]}. Both inputs are
   * read twice, so cache them.
   */
  static Blocks<double[][]> apply(
      Blocks<double[][]> members, Blocks<PlacedValues> values, Split tiles) {
    Blocks<List<Request>> requests =
        values.exchange(
            new SparseExchange<PlacedValues, Request>(
                tiles.count(), (tile, own) -> requests(tile, own.operator(), tiles)));
    Blocks<List<Reply>> replies =
        members
            .zip(requests, (tile, rows, asked) -> replies(rows, asked, tiles.start(tile)))
            .exchange(
                new SparseExchange<Map<Integer, Reply>, Reply>(tiles.count(), (tile, all) -> all));
    return members
        .zip(
            values,
            (tile, rows, own) -> new Operands(rows, own.operator().select(own.interpolated())))
        .zip(replies, (tile, own, fetched) -> interpolate(own, fetched, tiles.start(tile)));
  }

  private static Map<Integer, Request> requests(int tile, LinearMap operator, Split tiles) {
    int from = tiles.start(tile);
    int to = tiles.start(tile + 1);
    BitSet before = new BitSet();
    BitSet after = new BitSet();
    for (int k = 0; k < operator.start(operator.rows()); k++) {
      int component = operator.column(k);
      if (component < from) {
        before.set(from - component);
      } else if (component >= to) {
        after.set(component - to);
      }
    }
    int[] wanted =
        IntStream.concat(before.stream().map(i -> from - i), after.stream().map(i -> to + i))
            .sorted()
            .toArray();
    Map<Integer, Request> requests = new HashMap<>();
    for (int first = 0, end = 0; first < wanted.length; first = end) {
      int other = tiles.partOf(wanted[first]);
      while (end < wanted.length && wanted[end] < tiles.start(other + 1)) {
        end++;
      }
      requests.put(other, new Request(tile, Arrays.copyOfRange(wanted, first, end)));
    }
    return requests;
  }

  private static Map<Integer, Reply> replies(
      double[][] members, List<Request> requests, int start) {
    Map<Integer, Reply> replies = new HashMap<>();
    for (Request request : requests) {
      int[] own = Arrays.stream(request.components).map(component -> component - start).toArray();
      replies.put(
          request.tile,
          new Reply(
              request.components, Rows.each(members, row -> ObservationSites.pick(row, own))));
    }
    return replies;
  }

  private static double[][] interpolate(Operands own, List<Reply> replies, int start) {
    LinearMap operator = own.operator;
    int length = own.members[0].length;
    int[] fetched =
        replies.stream().flatMapToInt(reply -> Arrays.stream(reply.components)).toArray();
    // An index into the tile, or its complement for one into the fetched components.
    int[] indices = new int[operator.start(operator.rows())];
    for (int k = 0; k < indices.length; k++) {
      int index = operator.column(k) - start;
      indices[k] =
          index >= 0 && index < length ? index : ~Arrays.binarySearch(fetched, operator.column(k));
    }
    double[][] others =
        replies.isEmpty()
            ? Rows.zeros(own.members.length, 0)
            : Rows.sideBySide(replies.stream().map(Reply::members).toList());
    double[][] predicted = new double[own.members.length][];
    Arrays.setAll(predicted, k -> interpolate(operator, indices, own.members[k], others[k]));
    return predicted;
  }

  private static double[] interpolate(
      LinearMap operator, int[] indices, double[] tile, double[] fetched) {
    double[] values = new double[operator.rows()];
    for (int row = 0; row < values.length; row++) {
      double sum = 0;
      for (int k = operator.start(row); k < operator.start(row + 1); k++) {
        sum += operator.value(k) * (indices[k] >= 0 ? tile[indices[k]] : fetched[~indices[k]]);
      }
      values[row] = sum;
    }
    return values;
  }
}
