package org.spindrift.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class NeighbourSearchTest {
  @Property(seed = "1", tries = 1000)
  void indexFindsOnceEachSiteThatBruteForceFinds(
      @ForAll SampleGeometry layout,
      @ForAll @IntRange(min = 1, max = 300) int size,
      @ForAll long seed) {
    Random random = new Random(seed);
    Geometry geometry = layout.draw(size, random);
    int[] sites = random.ints(random.nextInt(2 * size), 0, geometry.size()).toArray();
    NeighbourSearch index = geometry.index(sites);
    int centre = random.nextInt(geometry.size());
    double tie = geometry.distance(centre, random.nextInt(geometry.size()));
    for (double radius : new double[] {-1, 0, tie / 3, tie, Double.POSITIVE_INFINITY}) {
      Map<Integer, Double> expected = new HashMap<>();
      for (int i = 0; i < sites.length; i++) {
        if (geometry.distance(centre, sites[i]) <= radius) {
          expected.put(i, geometry.distance(centre, sites[i]));
        }
      }
      Map<Integer, Double> found = new HashMap<>();
      index.forEachWithin(
          centre, radius, (i, distance) -> assertThat(found.put(i, distance)).isNull());
      assertThat(found).isEqualTo(expected);
    }
  }

  @Property(seed = "2", tries = 3000)
  void rangeTestsMissNoPairAndAreExactOnRegularGeometries(
      @ForAll SampleGeometry layout,
      @ForAll @IntRange(min = 1, max = 200) int size,
      @ForAll long seed) {
    Random random = new Random(seed);
    Geometry geometry = layout.draw(size, random);
    int from = random.nextInt(geometry.size());
    int to = from + 1 + random.nextInt(geometry.size() - from);
    int otherFrom = random.nextInt(geometry.size());
    int otherTo = Math.min(geometry.size(), otherFrom + 1 + random.nextInt(40));
    Region region = geometry.region(from, to);
    Region other = geometry.region(otherFrom, otherTo);

    double nearest = Double.POSITIVE_INFINITY;
    for (int site = otherFrom; site < otherTo; site++) {
      double gap = Double.POSITIVE_INFINITY;
      for (int component = from; component < to; component++) {
        gap = Math.min(gap, geometry.distance(component, site));
      }
      Places place = geometry.places(new int[] {site});
      assertThat(place.mayReach(region, 0, gap)).isTrue();
      assertThat(layout.regular() && place.mayReach(region, 0, Math.nextDown(gap))).isFalse();
      nearest = Math.min(nearest, gap);
    }
    assertThat(geometry.mayReach(region, other, nearest)).isTrue();
    assertThat(geometry.mayReach(other, region, nearest)).isTrue();
    assertThat(layout.regular() && geometry.mayReach(region, other, Math.nextDown(nearest)))
        .isFalse();
    assertThat(geometry.mayReach(geometry.region(from, from), other, Double.MAX_VALUE)).isFalse();
  }
}
