package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.spindrift.blocks.AllToAll;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Split;
import org.spindrift.math.kernel.Rows;

/** The shuffles between tiles and blocks of whole members. Both have a row for each member. */
final class Transposition {
  private Transposition() {}

  /** Members' states, their predicted values, and any standard normal perturbations of those. */
  record MemberRows(double[][] states, double[][] predicted, double[][] perturbations)
      implements Serializable {}

  /** Rows past the last member's, such as a smoother's past states, stay behind. */
  static Blocks<double[][]> toMembers(Blocks<double[][]> tiles, Split blocks) {
    return tiles.exchange(
        new AllToAll<double[][], double[][], double[][]>(
            blocks.count(),
            (to, tile) -> Arrays.copyOfRange(tile, blocks.start(to), blocks.start(to + 1)),
            (to, parts) -> Rows.sideBySide(parts)));
  }

  static Blocks<double[][]> toTiles(Blocks<double[][]> members, Split tiles) {
    return members.exchange(
        new AllToAll<double[][], double[][], double[][]>(
            tiles.count(), (to, rows) -> cut(rows, tiles, to), (to, all) -> stack(all, r -> r)));
  }

  /** Each tile also gets the rows' entries for the observations that it needs. */
  static Blocks<MemberRows> toTiles(Blocks<MemberRows> members, Tiling tiling) {
    return members.exchange(
        new AllToAll<MemberRows, MemberRows, MemberRows>(
            tiling.tiles.count(),
            (to, rows) ->
                new MemberRows(
                    cut(rows.states, tiling.tiles, to),
                    Rows.each(rows.predicted, row -> tiling.pick(to, row)),
                    Rows.each(rows.perturbations, row -> tiling.pick(to, row))),
            (to, parts) ->
                new MemberRows(
                    stack(parts, MemberRows::states),
                    stack(parts, MemberRows::predicted),
                    stack(parts, MemberRows::perturbations))));
  }

  private static double[][] cut(double[][] rows, Split tiles, int to) {
    return Rows.each(rows, row -> Arrays.copyOfRange(row, tiles.start(to), tiles.start(to + 1)));
  }

  private static <T> double[][] stack(List<T> parts, Function<T, double[][]> rows) {
    return parts.stream().map(rows).flatMap(Arrays::stream).toArray(double[][]::new);
  }
}
