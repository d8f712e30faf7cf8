package org.spindrift.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class GeometryTest {
  private static final double KM_PER_DEGREE = 6371 * Math.PI / 180;

  @Test
  void ringWrapsAndLineDoesNot() {
    assertThat(Geometry.ring(40).distance(1, 38)).isEqualTo(3);
    assertThat(Geometry.line(40).distance(1, 38)).isEqualTo(37);
    assertThat(Geometry.line(new double[] {2.5, -1}).distance(0, 1)).isEqualTo(3.5);
  }

  @Test
  void planesAreEuclideanAndTheRegularOneIsNumberedByRows() {
    assertThat(Geometry.plane(10, 5).distance(0, 43)).isEqualTo(5);
    assertThat(Geometry.plane(new double[] {1, 6}, new double[] {0, 12}).distance(0, 1))
        .isEqualTo(13);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 179.5, 0, -179.5, 1",
    "89, 0, 89, 180, 2",
    "90, 17, 0, -100, 90",
    "90, 10, 90, -120, 0",
    "10, 180, 10, -180, 0",
    "10, 5, 10, 725, 0",
    "0, 0, 0, 0.001, 0.001",
    "0, 0, 11.4, 0, 11.4",
    "0, 0, 11.5, 0, 11.5",
    "45, 0, 45, 90, 60",
    "0, 0, 0, 179.999999, 179.999999",
    "30, 20, -30, -160, 180"
  })
  void sphereMeasuresGreatCircles(
      double latitude, double longitude, double otherLatitude, double otherLongitude, double arc) {
    Geometry sphere =
        Geometry.sphere(
            new double[] {latitude, otherLatitude}, new double[] {longitude, otherLongitude});
    assertThat(sphere.distance(0, 1)).isCloseTo(arc * KM_PER_DEGREE, withinPercentage(1e-10));
  }

  @Test
  void bandsOfLatitudeBesideAPoleReachNoFurtherThanTheyAre() {
    Geometry sphere =
        Geometry.sphere(
            new double[] {89, 89, 89, 89, 87, 87, 87, 87},
            new double[] {0, 90, 180, 270, 0, 90, 180, 270});
    Region inner = sphere.region(0, 4);
    assertThat(sphere.mayReach(inner, sphere.region(4, 8), 1.99 * KM_PER_DEGREE)).isFalse();
    assertThat(sphere.mayReach(inner, sphere.region(4, 8), 2.01 * KM_PER_DEGREE)).isTrue();
  }

  @Test
  void laterChangesToTheCoordinatesDoNotMoveThePoints() {
    double[] x = {0, 1};
    Geometry line = Geometry.line(x);
    x[1] = 5;
    assertThat(line.distance(0, 1)).isEqualTo(1);
  }

  @Test
  void regularGeometriesSerialiseToAFewBytesAtAnySize() throws IOException {
    assertThat(bytes(Geometry.ring(2_000_000))).hasSizeLessThan(200);
    assertThat(bytes(Geometry.line(2_000_000))).hasSizeLessThan(200);
    assertThat(bytes(Geometry.plane(2000, 1000))).hasSizeLessThan(200);
  }

  @ParameterizedTest
  @EnumSource
  void geometryRegionAndIndexSurviveSerialisation(SampleGeometry layout) throws Exception {
    Geometry geometry = layout.draw(50, new Random(1));
    Geometry copy = copy(geometry, Geometry.class);
    assertThat(copy.distance(3, 20)).isEqualTo(geometry.distance(3, 20));
    assertThat(copy.mayReach(copy(geometry.region(2, 9), Region.class), copy.region(5, 6), 0))
        .isTrue();
    List<Integer> found = new ArrayList<>();
    copy(geometry.index(new int[] {7}), NeighbourSearch.class)
        .forEachWithin(7, 0, (observation, distance) -> found.add(observation));
    assertThat(found).containsExactly(0);
  }

  @Test
  void impossibleGeometriesAndSitesAreRefused() {
    double[] one = {0};
    assertThatIllegalArgumentException().isThrownBy(() -> Geometry.ring(0));
    assertThatIllegalArgumentException().isThrownBy(() -> Geometry.plane(70_000, 70_000));
    assertThatIllegalArgumentException().isThrownBy(() -> Geometry.plane(one, new double[2]));
    assertThatIllegalArgumentException().isThrownBy(() -> Geometry.line(new double[] {Double.NaN}));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Geometry.sphere(new double[] {91}, one))
        .withMessageContaining("latitude 91");
    assertThatIndexOutOfBoundsException().isThrownBy(() -> Geometry.ring(4).index(new int[] {4}));
  }

  private static byte[] bytes(Object value) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return bytes.toByteArray();
  }

  private static <T> T copy(T value, Class<T> type) throws IOException, ClassNotFoundException {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes(value)))) {
      return type.cast(in.readObject());
    }
  }
}
