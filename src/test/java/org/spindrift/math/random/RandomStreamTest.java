package org.spindrift.math.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.DoubleStream;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.junit.jupiter.api.Test;

class RandomStreamTest {
  @Test
  void theBitsAreThoseOfCommonsRng() {
    assertThat(new RandomStream(12, -34).longs(1000).toArray())
        .isEqualTo(new XoRoShiRo128PlusPlus(12, -34).longs(1000).toArray());
  }

  @Test
  void bulkDrawsAreTheSingleOnes() {
    double[] bulk = new double[20_000];
    new RandomStream(1, 2).addNormals(bulk, 1);
    assertThat(bulk)
        .isEqualTo(
            DoubleStream.generate(new RandomStream(1, 2)::normal).limit(bulk.length).toArray());
  }

  /** The layers are built here anew, from Marsaglia and Tsang's recurrence. */
  @Test
  void aWedgesPointsAreTakenExactlyWhereTheyLieUnderTheCurve() {
    double outer = 4.038849846109505;
    for (int layer = 1; layer < 1023; layer++) {
      double floor = Math.exp(-outer * outer / 2);
      double rise = 0.0012263246463530852 / outer;
      double inner = Math.sqrt(-2 * Math.log(floor + rise));
      for (int k = 1; k < 10; k++) {
        double x = inner + k * (outer - inner) / 10;
        double share = (Math.exp(-x * x / 2) - floor) / rise;
        for (double gap : new double[] {1e-7, 1e-5, 1e-3, 0.05}) {
          assertThat(Ziggurat.isUnderCurve(layer, x, share - gap)).isTrue();
          assertThat(Ziggurat.isUnderCurve(layer, x, share + gap)).isFalse();
        }
      }
      outer = inner;
    }
  }

  /** The bins reach past 4.04, where the ziggurat's tail begins. */
  @Test
  void normalsFallInEachBinAsOftenAsTheyShould() {
    int draws = 40_000_000;
    long[] counts = new long[40];
    RandomStream random = Draws.of(1, 0, 0).stream(Draws.Purpose.PRIOR, 0);
    for (int i = 0; i < draws; i++) {
      counts[Math.max(0, Math.min(39, (int) Math.floor(4 * random.normal()) + 20))]++;
    }
    for (int bin = 0; bin < counts.length; bin++) {
      double expected = draws * (above(bin) - above(bin + 1));
      assertThat((double) counts[bin])
          .as("bin " + bin)
          .isCloseTo(expected, within(4.5 * Math.sqrt(expected)));
    }
  }

  private static double above(int edge) {
    return edge == 0 ? 1 : edge == 40 ? 0 : Erfc.value((edge - 20) / 4.0 / Math.sqrt(2)) / 2;
  }
}
