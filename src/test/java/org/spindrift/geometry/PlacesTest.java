package org.spindrift.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.spindrift.math.linalg.LinearMap;

class PlacesTest {
  private static final double KM_PER_DEGREE = 6371 * Math.PI / 180;

  @Test
  void centreOnALineIsWeightedBySizeOfCoefficient() {
    assertDistances(Geometry.line(4), new double[] {1, 1, 1, 1}, 1.5, 0.5, 0.5, 1.5);
    assertDistances(Geometry.line(5), new double[] {3, 0, 0, 0, -1}, 1, 0, 1, 2, 3);
    assertDistances(Geometry.line(new double[] {10, -2, 0}), new double[] {1, 1, 0}, 6, 6, 4);
    assertDistances(Geometry.line(3), new double[3], 0, 1, 2);
  }

  @Test
  void centreOnARingLiesTheShortWayRound() {
    Geometry ring = Geometry.ring(6);
    assertDistances(ring, new double[] {1, 1, 0, 0, 0, 1}, 0, 1, 2, 3, 2, 1);
    assertDistances(ring, new double[] {1, 0, 0, 0, 0, 1}, 0.5, 1.5, 2.5, 2.5, 1.5, 0.5);
    assertDistances(ring, new double[] {0, 3, 0, 0, 0, 1}, 0.5, 0.5, 1.5, 2.5, 2.5, 1.5);
    assertDistances(ring, new double[] {1, 1, 1, 1, 1, 0}, 2, 1, 0, 1, 2, 3);
  }

  @Test
  void valueWithoutAUniqueCentreLiesEverywhere() {
    assertDistances(Geometry.ring(5), new double[] {0.2, 0.2, 0.2, 0.2, 0.2}, 0, 0, 0, 0, 0);
    assertDistances(Geometry.ring(4), new double[] {1, 0, -1, 0}, 0, 0, 0, 0);
    Geometry equator = Geometry.sphere(new double[3], new double[] {0, 120, 240});
    assertDistances(equator, new double[] {1, 1, 1}, 0, 0, 0);
  }

  @Test
  void centreOnAPlaneMayLieBetweenRows() {
    double near = Math.sqrt(0.5);
    double far = Math.sqrt(2.5);
    assertDistances(
        Geometry.plane(3, 2), new double[] {1, 1, 0, 1, 1, 0}, near, near, far, near, near, far);
    Geometry scattered = Geometry.plane(new double[] {0, 6, 3}, new double[] {0, 8, 0});
    assertDistances(scattered, new double[] {1, 1, 0}, 5, 5, 4);
  }

  @Test
  void centreOnASphereCrossesTheDateLineAndThePoles() {
    double[] pair = {1, 1, 0};
    double[] expected = {2 * KM_PER_DEGREE, 2 * KM_PER_DEGREE, 30 * KM_PER_DEGREE};
    assertDistances(
        Geometry.sphere(new double[] {0, 0, 30}, new double[] {178, -178, 180}), pair, expected);
    assertDistances(
        Geometry.sphere(new double[] {88, 88, 60}, new double[] {10, 190, 77}), pair, expected);
  }

  @Test
  void levelsOfOneCellLieExactlyThereAndBelongToTheHeaviest() {
    Geometry column = Geometry.sphere(new double[] {51.3, 51.3}, new double[] {7.1, 7.1});
    Places places = column.centres(LinearMap.of(new double[][] {{0.3, 0.7}}));
    assertThat(places.distance(0, 0)).isZero();
    assertThat(places.nearestComponent(0)).isOne();
  }

  @Property(seed = "3", tries = 1000)
  void searchesAndOutlinesMissNoCentre(
      @ForAll SampleGeometry layout,
      @ForAll @IntRange(min = 1, max = 60) int size,
      @ForAll long seed) {
    Random random = new Random(seed);
    Geometry geometry = layout.draw(size, random);
    double[][] weights = new double[40][geometry.size()];
    for (double[] row : weights) {
      random.ints(random.nextInt(4), 0, row.length).forEach(component -> row[component]++);
    }
    Arrays.fill(weights[7], 1);
    Places places = geometry.centres(LinearMap.of(weights));
    int component = random.nextInt(geometry.size());
    Region region = geometry.region(component, component + 1);
    double radius = 1.01 * places.distance(component, 0);
    Map<Integer, Double> expected = new HashMap<>();
    for (int k = 0; k < places.size(); k++) {
      if (places.distance(component, k) <= radius) {
        expected.put(k, places.distance(component, k));
        assertThat(places.mayReach(region, k, radius)).isTrue();
        assertThat(geometry.mayReach(region, places.select(new int[] {k, 9}).region(), radius))
            .isTrue();
      }
    }
    Map<Integer, Double> found = new HashMap<>();
    places
        .index()
        .forEachWithin(
            component, radius, (k, distance) -> assertThat(found.put(k, distance)).isNull());
    assertThat(found).isEqualTo(expected);
  }

  private static void assertDistances(Geometry geometry, double[] row, double... expected) {
    Places places = geometry.centres(LinearMap.of(new double[][] {row}));
    double[] distances = new double[geometry.size()];
    Arrays.setAll(distances, component -> places.distance(component, 0));
    assertThat(distances).containsExactly(expected, within(1e-9));
  }
}
