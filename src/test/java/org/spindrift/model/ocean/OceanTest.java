package org.spindrift.model.ocean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;

class OceanTest {
  /** Layers of 2, 3, 5 and 6 m. */
  private static final double[] DEPTHS = {1, 3, 7, 13};

  private static final double[] FACES = {0, 2, 5, 10, 16};
  private static final int SIZE = 10;
  private static final Ocean.Currents STILL = new Ocean.Currents(0, 0, 0, 1);
  private static final Ocean.ColumnPhysics CALM = new Ocean.ColumnPhysics(0, 0, 0, 0.1, 0, 5);

  private static Basin basin(int rows, int columns, IntPredicate isSea) {
    int[] starts = new int[rows * columns + 1];
    for (int cell = 0; cell < rows * columns; cell++) {
      starts[cell + 1] = starts[cell] + (isSea.test(cell) ? SIZE : 0);
    }
    return new Basin(columns, 4000, Vectors.filled(rows, 4000), starts);
  }

  private static double[] after(
      double days,
      Basin basin,
      Ocean.Currents currents,
      Ocean.ColumnPhysics physics,
      double... start) {
    double[] state = start.clone();
    new Ocean(basin, DEPTHS, currents, physics, 0.25)
        .transition(0, days)
        .advance(state, Draws.of(1, 0, 0).stream(Draws.Purpose.TRUTH, 0));
    return state;
  }

  private static double[] column(double days, Ocean.ColumnPhysics physics, double... start) {
    return after(days, basin(1, 1, cell -> true), STILL, physics, start);
  }

  private static double content(double[] state, int first) {
    return IntStream.range(0, 4)
        .mapToDouble(k -> state[first + k] * (FACES[k + 1] - FACES[k]))
        .sum();
  }

  @Test
  void aColumnKeepsItsSaltAndGainsTheNetHeat() {
    double[] start = {18, 17, 15, 12, 35, 35.5, 36, 36.2, 0.3, -0.2};
    double[] end = column(3.1, new Ocean.ColumnPhysics(9, 250, 150, 0.15, 1e-5, 5), start);
    assertThat(content(end, 0) - content(start, 0))
        .isCloseTo(100 * 3.1 * 86_400 / 4.1e6, within(1e-9));
    assertThat(content(end, 4)).isCloseTo(content(start, 4), within(1e-9));
    assertThat(end[8]).isCloseTo(0.3 * Math.exp(-3.1 / 5), within(1e-12));
  }

  @Test
  void lightIsAbsorbedByBeersLawWithTheMembersExtinction() {
    double[] end =
        column(
            0.25,
            new Ocean.ColumnPhysics(0, 200, 0, 0.1, 0, 5),
            18,
            17,
            16,
            15,
            36,
            36,
            36,
            36,
            0,
            Math.log(2));
    for (int k = 0; k < 3; k++) {
      double absorbed = 200 * (Math.exp(-0.2 * FACES[k]) - Math.exp(-0.2 * FACES[k + 1]));
      assertThat(end[k] - (18 - k))
          .isCloseTo(absorbed * 21_600 / 4.1e6 / (FACES[k + 1] - FACES[k]), within(1e-12));
    }
  }

  @Test
  void aMemberWithMoreWindMixesDeeper() {
    Ocean.ColumnPhysics windy = new Ocean.ColumnPhysics(3, 0, 0, 0.1, 0, 5);
    double[] plain = column(0.25, windy, 18, 17, 15, 12, 36, 36, 36, 36, 0, 0);
    double[] stormy = column(0.25, windy, 18, 17, 15, 12, 36, 36, 36, 36, 1, 0);
    assertThat(stormy[0]).isLessThan(plain[0]);
    assertThat(stormy[3]).isGreaterThan(plain[3]).isLessThan(stormy[0]);
  }

  @Test
  void aBlobMovesWithTheCurrentAndKeepsItsHeat() {
    double[] start = new double[30 * 30 * SIZE];
    start[(10 * 30 + 8) * SIZE] = 1;
    double[] end =
        after(2, basin(30, 30, cell -> true), new Ocean.Currents(0.2, -0.1, 0, 1), CALM, start);
    double[] moments = new double[3];
    for (int cell = 0; cell < 900; cell++) {
      int row = cell / 30;
      moments = Vectors.plus(moments, end[cell * SIZE], new double[] {1, row, cell % 30});
    }
    assertThat(moments)
        .containsExactly(
            new double[] {1, 10 - 0.1 * 172_800 / 4000, 8 + 0.2 * 172_800 / 4000}, within(1e-9));
  }

  @Test
  void nothingCrossesLand() {
    double[] start = new double[4 * SIZE];
    start[0] = 1;
    double[] end =
        after(1, basin(1, 5, cell -> cell != 2), new Ocean.Currents(2, 0, 0, 1), CALM, start);
    assertThat(new double[] {end[SIZE], end[2 * SIZE], end[3 * SIZE]})
        .containsExactly(new double[] {1, 0, 0}, within(1e-12));
  }
}
