package org.spindrift.method.ensemble;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Exchange;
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
    return tiles.exchange(new ToMembers(blocks));
  }

  static Blocks<double[][]> toTiles(Blocks<double[][]> members, Split tiles) {
    double[][] none = {};
    return toTiles(
            members.map((block, states) -> new MemberRows(states, none, none)),
            tiles,
            (tile, all) -> all)
        .map((tile, rows) -> rows.states);
  }

  /** {@code picker} takes the entries that a tile needs from a vector of observations. */
  static Blocks<MemberRows> toTiles(
      Blocks<MemberRows> members, Split tiles, Blocks.Mapper<double[], double[]> picker) {
    return members.exchange(new ToTiles(tiles, picker));
  }

  private record ToMembers(Split blocks) implements Exchange<double[][], double[][], double[][]> {
    @Override
    public int count() {
      return blocks.count();
    }

    @Override
    public int[] destinations(int from) {
      return IntStream.range(0, count()).toArray();
    }

    @Override
    public IntFunction<double[][]> open(int from, double[][] tile) {
      return to -> Arrays.copyOfRange(tile, blocks.start(to), blocks.start(to + 1));
    }

    @Override
    public double[][] receive(int to, List<double[][]> parcels) {
      return Rows.sideBySide(parcels);
    }
  }

  private record ToTiles(Split tiles, Blocks.Mapper<double[], double[]> picker)
      implements Exchange<MemberRows, MemberRows, MemberRows> {
    @Override
    public int count() {
      return tiles.count();
    }

    @Override
    public int[] destinations(int from) {
      return IntStream.range(0, count()).toArray();
    }

    @Override
    public IntFunction<MemberRows> open(int from, MemberRows members) {
      return to ->
          new MemberRows(
              Rows.each(
                  members.states,
                  row -> Arrays.copyOfRange(row, tiles.start(to), tiles.start(to + 1))),
              Rows.each(members.predicted, row -> picker.apply(to, row)),
              Rows.each(members.perturbations, row -> picker.apply(to, row)));
    }

    @Override
    public MemberRows receive(int to, List<MemberRows> parcels) {
      return new MemberRows(
          stack(parcels, MemberRows::states),
          stack(parcels, MemberRows::predicted),
          stack(parcels, MemberRows::perturbations));
    }

    private static double[][] stack(
        List<MemberRows> parcels, Function<MemberRows, double[][]> part) {
      return parcels.stream().map(part).flatMap(Arrays::stream).toArray(double[][]::new);
    }
  }
}
