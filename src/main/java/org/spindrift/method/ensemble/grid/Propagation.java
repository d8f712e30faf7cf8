package org.spindrift.method.ensemble.grid;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Exchange;
import org.spindrift.blocks.Split;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.random.Draws;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Transition;
import org.spindrift.observation.GaussianObservationModel;

/** The forecast: tiles are shuffled into whole members, which move, and are shuffled back. */
final class Propagation {
  private static final int COMPONENTS_A_BLOCK = 1 << 16;

  private Propagation() {}

  /**
   * Some members' states with their predicted values, and with standard normal perturbations of
   * those if the analysis is stochastic. Each is laid out as {@code [member][entry]}.
   */
  record Sheets(double[][] states, double[][] predicted, double[][] perturbations)
      implements Serializable {}

  static Split blocks(int members, int dimension) {
    return Split.bySize(members, Math.max(1, COMPONENTS_A_BLOCK / dimension));
  }

  /** Each member has random streams of its own. */
  static Blocks<Sheets> forecast(
      Blocks<double[][]> tiles,
      int members,
      Transition transition,
      Tiling tiling,
      Draws draws,
      boolean perturbs) {
    Split blocks = blocks(members, tiling.tiles().total());
    return tiles
        .exchange(new ToMembers(blocks))
        .map(
            (block, states) -> {
              GaussianObservationModel sensor =
                  (GaussianObservationModel) tiling.observationModel();
              Dynamics.Stepper stepper = transition.dynamics().stepper(Dynamics.Layout.STATE);
              double[][] moved = Rows.copy(states);
              double[][] predicted = new double[moved.length][];
              double[][] perturbations = Rows.zeros(perturbs ? moved.length : 0, sensor.size());
              for (int k = 0; k < moved.length; k++) {
                int member = blocks.start(block) + k;
                transition.advance(
                    stepper, moved[k], member, draws.stream(Draws.Purpose.MODEL_NOISE, member));
                predicted[k] =
                    sensor.isLinear() && sensor.matrix().isIdentity()
                        ? moved[k]
                        : sensor.predict(moved[k]);
                if (perturbs) {
                  draws.stream(Draws.Purpose.PERTURBATION, member).addNormals(perturbations[k], 1);
                }
              }
              return new Sheets(moved, predicted, perturbations);
            })
        .exchange(new ToTiles(tiling.tiles(), tiling::pick));
  }

  /** Makes whole members where they live, and cuts them into tiles. */
  static Blocks<double[][]> draw(
      int members, Split tiles, Workspace workspace, Workspace.Source<double[]> member) {
    Split blocks = blocks(members, tiles.total());
    double[][] none = {};
    return workspace
        .create(
            blocks.count(),
            block ->
                new Sheets(
                    IntStream.range(blocks.start(block), blocks.start(block + 1))
                        .mapToObj(member::make)
                        .toArray(double[][]::new),
                    none,
                    none))
        .exchange(new ToTiles(tiles, (tile, all) -> all))
        .map((tile, sheets) -> sheets.states);
  }

  private static int[] all(Split split) {
    return IntStream.range(0, split.count()).toArray();
  }

  private record ToMembers(Split blocks) implements Exchange<double[][], double[][], double[][]> {
    @Override
    public int count() {
      return blocks.count();
    }

    @Override
    public int[] destinations(int from) {
      return all(blocks);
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

  /** {@code picker} takes the entries that a tile needs from a vector of observations. */
  private record ToTiles(Split tiles, Blocks.Mapper<double[], double[]> picker)
      implements Exchange<Sheets, Sheets, Sheets> {
    @Override
    public int count() {
      return tiles.count();
    }

    @Override
    public int[] destinations(int from) {
      return all(tiles);
    }

    @Override
    public IntFunction<Sheets> open(int from, Sheets members) {

      return to ->
          new Sheets(
              Rows.each(
                  members.states,
                  row -> Arrays.copyOfRange(row, tiles.start(to), tiles.start(to + 1))),
              Rows.each(members.predicted, row -> picker.apply(to, row)),
              Rows.each(members.perturbations, row -> picker.apply(to, row)));
    }

    @Override
    public Sheets receive(int to, List<Sheets> parcels) {
      return new Sheets(
          stacked(parcels, Sheets::states),
          stacked(parcels, Sheets::predicted),
          stacked(parcels, Sheets::perturbations));
    }

    private static double[][] stacked(List<Sheets> parcels, Function<Sheets, double[][]> sheet) {
      return parcels.stream().map(sheet).flatMap(Arrays::stream).toArray(double[][]::new);
    }
  }
}
