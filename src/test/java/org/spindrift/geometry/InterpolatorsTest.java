package org.spindrift.geometry;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.spindrift.geometry.Interpolator.Outcome.INSIDE;
import static org.spindrift.geometry.Interpolator.Outcome.LAND;
import static org.spindrift.geometry.Interpolator.Outcome.OUTSIDE;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.settings.InputException;

class InterpolatorsTest {
  private static final Mesh SQUARE = regular(of(0, 1), of(10, 11));
  private static final Levels DEPTHS = new Levels(of(5, 15), "m", "down");

  private final Stencil stencil = new Stencil();
  private final Random random = new Random(1);

  private static double[] of(double... values) {
    return values;
  }

  private static Mesh regular(double[] latitudes, double[] longitudes) {
    return new Mesh(latitudes.length, longitudes.length, true, latitudes, longitudes);
  }

  /** The functions take a row and a column. */
  private static Mesh curved(
      int rows, int columns, DoubleBinaryOperator latitude, DoubleBinaryOperator longitude) {
    double[][] angles = new double[2][rows * columns];
    Arrays.setAll(angles[0], cell -> latitude.applyAsDouble(cell / columns, cell % columns));
    Arrays.setAll(angles[1], cell -> longitude.applyAsDouble(cell / columns, cell % columns));
    return new Mesh(rows, columns, false, angles[0], angles[1]);
  }

  private static Interpolator grid(Mesh mesh, Levels levels, IntPredicate isWet) {
    return Interpolators.of(GridLayout.of(mesh, levels, List.of(""), "", isWet).geometry(), 0);
  }

  private static Interpolator grid(Mesh mesh) {
    return grid(mesh, Levels.NONE, place -> true);
  }

  /** Takes each expected component and then its weight. */
  private void expect(Interpolator.Outcome outcome, double... pairs) {
    assertThat(outcome).isEqualTo(INSIDE);
    double[] found = new double[2 * stencil.size];
    Arrays.setAll(found, i -> i % 2 == 0 ? stencil.components[i / 2] : stencil.weights[i / 2]);
    assertThat(found).containsExactly(pairs, within(1e-9));
    assertThat(Arrays.copyOf(stencil.components, stencil.size)).contains(stencil.nearest);
  }

  private double interpolate(IntToDoubleFunction state) {
    return IntStream.range(0, stencil.size)
        .mapToDouble(k -> stencil.weights[k] * state.applyAsDouble(stencil.components[k]))
        .sum();
  }

  @Test
  void edgesAndNodesAreInsideOnAnyTurn() {
    Interpolator square = grid(SQUARE);
    expect(square.locate(1, 11 - 720, NaN, stencil), 3, 1);
    expect(square.locate(0, 370.25, NaN, stencil), 0, 0.75, 1, 0.25);
    expect(square.locate(-1e-6, 10 - 1e-6, NaN, stencil), 0, 1);
    assertThat(square.locate(0.5, 11.001, NaN, stencil)).isEqualTo(OUTSIDE);
    assertThat(square.locate(-0.001, 10.5, NaN, stencil)).isEqualTo(OUTSIDE);
    assertThat(square.locate(NaN, 10.5, NaN, stencil)).isEqualTo(OUTSIDE);
    assertThat(square.locate(0, Double.POSITIVE_INFINITY, NaN, stencil)).isEqualTo(OUTSIDE);
  }

  @Test
  void onlyAGlobalGridClosesOnItself() {
    Interpolator globe = grid(regular(of(0), of(0, 90, 180, 270)));
    expect(globe.locate(0, -22.5, NaN, stencil), 0, 0.75, 3, 0.25);
    assertThat(stencil.nearest).isZero();
    assertThat(grid(regular(of(0), of(0, 90, 180))).locate(0, -22.5, NaN, stencil))
        .isEqualTo(OUTSIDE);
  }

  @Test
  void nearACoastOrTheFloorTheWetNeighboursShareTheWeight() {
    // Cell 1 is land, and cell 2 has one level.
    Interpolator coast = grid(SQUARE, DEPTHS, place -> place % 4 != 1 && place != 6);
    expect(coast.locate(0, 10.4, 7.5, stencil), 0, 0.75, 1, 0.25);
    expect(coast.locate(0.5, 10, 7.5, stencil), 0, 3. / 7, 1, 1. / 7, 2, 3. / 7);
    expect(coast.locate(1, 10, 5, stencil), 2, 1);
    assertThat(coast.locate(0, 10.6, 5, stencil)).isEqualTo(LAND);
    assertThat(coast.locate(1, 10, 11, stencil)).isEqualTo(LAND);
  }

  @Test
  void aPointAboveTheFirstLevelIsOnItAndOneBelowTheLastIsOutside() {
    Interpolator column = grid(SQUARE, DEPTHS, place -> true);
    expect(column.locate(0, 10, 0, stencil), 0, 1);
    expect(column.locate(0, 10, 15, stencil), 1, 1);
    expect(column.locate(0, 10, NaN, stencil), 0, 1);
    assertThat(stencil.level).isEqualTo(5);
    assertThat(column.locate(0, 10, 15.01, stencil)).isEqualTo(OUTSIDE);
  }

  @ParameterizedTest
  @ValueSource(doubles = {7.5, -7.5})
  void negativeLevelsTakeDepthsOfEitherSign(double depth) {
    Interpolator column = grid(SQUARE, new Levels(of(-15, -5), "m", "up", 1), place -> true);
    expect(column.locate(0, 10, depth, stencil), 0, 0.25, 1, 0.75);
    assertThat(stencil.level).isEqualTo(7.5);
  }

  @Test
  void theSurfaceOfAirIsItsHighestPressure() {
    Interpolator air = grid(SQUARE, new Levels(of(1000, 900, 500), "hPa", "down"), place -> true);
    expect(air.locate(0, 10, 1013, stencil), 0, 1);
    expect(air.locate(0, 10, NaN, stencil), 0, 1);
    expect(air.locate(0, 10, 600, stencil), 1, 0.25, 2, 0.75);
    assertThat(air.locate(0, 10, 400, stencil)).isEqualTo(OUTSIDE);
  }

  @Test
  void aTwistedGridAcrossTheDateLineGivesBackRowAndColumn() {
    DoubleBinaryOperator latitude = (r, c) -> -40 + 0.3 * r + 0.1 * c + 0.01 * r * c;
    DoubleBinaryOperator longitude =
        (r, c) -> Math.IEEEremainder(179 - 0.2 * r + 0.4 * c + 0.02 * r * c, 360);
    Interpolator twisted = grid(curved(9, 12, latitude, longitude));
    for (int k = 0; k < 2000; k++) {
      // A third of the coordinates are whole, which gives edges and nodes.
      double r = k % 3 == 0 ? random.nextInt(9) : random.nextDouble(-1, 9);
      double c = k % 9 < 3 ? random.nextInt(12) : random.nextDouble(-1, 12);
      var outcome =
          twisted.locate(latitude.applyAsDouble(r, c), longitude.applyAsDouble(r, c), NaN, stencil);
      assertThat(outcome).isEqualTo(r >= 0 && r <= 8 && c >= 0 && c <= 11 ? INSIDE : OUTSIDE);
      if (outcome == INSIDE) {
        assertThat(interpolate(i -> i / 12)).isCloseTo(r, within(1e-9));
        assertThat(interpolate(i -> i % 12)).isCloseTo(c, within(1e-9));
        assertThat(stencil.nearest).isEqualTo(Math.round(r) * 12 + Math.round(c));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {40, 40.3, -40.5})
  void aGridOverAPoleHasNoGap(double pole) {
    double middle = Math.abs(pole);
    DoubleBinaryOperator latitude =
        (r, c) -> Math.copySign(90 - 0.5 * Math.hypot(r - middle, c - middle), pole);
    DoubleBinaryOperator longitude = (r, c) -> Math.toDegrees(Math.atan2(r - middle, c - middle));
    Interpolator cap = grid(curved(81, 81, latitude, longitude));
    for (int k = 0; k < 20_000; k++) {
      double reach = k == 0 ? 0 : k % 4 == 0 ? 2 : 39;
      double r = middle + reach * random.nextDouble(-1, 1);
      double c = middle + reach * random.nextDouble(-1, 1);
      assertThat(
              cap.locate(latitude.applyAsDouble(r, c), longitude.applyAsDouble(r, c), NaN, stencil))
          .isEqualTo(INSIDE);
      // Away from the pole, the sides of a cell bend by about a quarter of 2 degrees in radians.
      double error = reach <= 2 ? 1e-9 : 0.01;
      assertThat(interpolate(i -> i / 81)).isCloseTo(r, within(error));
      assertThat(interpolate(i -> i % 81)).isCloseTo(c, within(error));
    }
  }

  @Test
  void aGlobalGridWithCoordinatesForEachCellIsInterpolatedAsItsAxesAre() {
    Interpolator cells = grid(curved(7, 12, (r, c) -> 30 * r - 90, (r, c) -> 30 * c + 15));
    Interpolator axes =
        grid(
            regular(
                IntStream.range(0, 7).mapToDouble(r -> 30 * r - 90).toArray(),
                IntStream.range(0, 12).mapToDouble(c -> 30 * c + 15).toArray()));
    for (int k = 0; k < 1000; k++) {
      double latitude = random.nextDouble(-90, 90);
      double longitude = random.nextDouble(-400, 400);
      assertThat(axes.locate(latitude, longitude, NaN, stencil)).isEqualTo(INSIDE);
      double expected = interpolate(Math::sin);
      assertThat(cells.locate(latitude, longitude, NaN, stencil)).isEqualTo(INSIDE);
      assertThat(interpolate(Math::sin)).isCloseTo(expected, within(1e-10));
    }
  }

  @Test
  void landWithAFalsePositionCatchesNoPoint() {
    Mesh mesh =
        curved(
            4, 4, (r, c) -> r + c == 6 ? 0 : 40 + r / 10, (r, c) -> r + c == 6 ? 0 : 40 + c / 10);
    Interpolator sea = grid(mesh, Levels.NONE, place -> place != 15);
    assertThat(sea.locate(39, 39, NaN, stencil)).isEqualTo(OUTSIDE);
    expect(sea.locate(40, 40.05, NaN, stencil), 0, 0.5, 1, 0.5);
  }

  @Test
  void aRingWrapsAndALineEnds() {
    expect(
        Interpolators.of(Geometry.ring(8), 0).locate(-0.25, NaN, NaN, stencil), 0, 0.75, 7, 0.25);
    assertThat(Geometry.ring(8).point(-16.25, 0)).containsExactly(7.75);
    Interpolator line = Interpolators.of(Geometry.line(8), 0);
    expect(line.locate(7, NaN, NaN, stencil), 7, 1);
    assertThat(line.locate(7.25, NaN, NaN, stencil)).isEqualTo(OUTSIDE);
  }

  @Test
  void latticesAreInterpolatedInAnyOrder() {
    expect(
        Interpolators.of(Geometry.plane(3, 2), 0).locate(1.25, 1, NaN, stencil), 4, 0.75, 5, 0.25);
    Geometry line = Geometry.line(of(7, -1, 3));
    expect(Interpolators.of(line, 0).locate(4, NaN, NaN, stencil), 0, 0.25, 2, 0.75);
    Geometry plane = Geometry.plane(of(4, 0, 0, 4), of(1, 1, 5, 5));
    expect(Interpolators.of(plane, 0).locate(1, 5, NaN, stencil), 2, 0.75, 3, 0.25);
    Geometry sphere = Geometry.sphere(of(0.1, 0.1, 50.3, 50.3), of(-177, 179, 179, 183));
    expect(Interpolators.of(sphere, 0).locate(50.3, 180, NaN, stencil), 2, 0.75, 3, 0.25);
  }

  @Test
  void pointsThatAreNoLatticeAreRefused() {
    for (Geometry points :
        List.of(Geometry.line(of(1, 1, 2)), Geometry.plane(of(0, 0, 1, 1), of(0, 0, 1, 1)))) {
      assertThatThrownBy(() -> Interpolators.of(points, 0))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("model.geometry does not have one component");
    }
  }
}
