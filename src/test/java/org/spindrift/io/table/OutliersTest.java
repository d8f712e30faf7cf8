package org.spindrift.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutliersTest {
  private static final Map<String, ToDoubleFunction<Random>> LAWS =
      Map.of(
          "temperature", random -> tenths(12 + random.nextGaussian()),
          "pressure", random -> tenths(1013 + 6 * random.nextGaussian()),
          "flow", random -> Math.rint(900 + 170 * random.nextGaussian()),
          "rain",
              random ->
                  random.nextDouble() < 0.8
                      ? 0
                      : tenths(5 * Math.pow(random.nextExponential(), 1.5)),
          "cases", random -> Math.floor(Math.exp(2 * random.nextGaussian())),
          "returns",
              random ->
                  0.01
                      * random.nextGaussian()
                      / Math.sqrt(
                          random
                              .doubles(3)
                              .map(u -> Math.pow(random.nextGaussian(), 2))
                              .average()
                              .orElseThrow()),
          "regimes", random -> (random.nextDouble() < 0.7 ? 0 : 50) + random.nextGaussian(),
          "switch", random -> random.nextDouble() < 0.9 ? 0 : 5000,
          "constant", random -> 20);

  private static double tenths(double number) {
    return Math.rint(10 * number) / 10;
  }

  private static double[] draw(String law, int size, Random random) {
    return DoubleStream.generate(() -> LAWS.get(law).applyAsDouble(random)).limit(size).toArray();
  }

  private static double[] far(double... values) {
    return Outliers.find(values.length, i -> values[i], 1)
        .map(found -> Arrays.stream(values).filter(found::includes).distinct().sorted().toArray())
        .orElse(new double[0]);
  }

  @ParameterizedTest
  @CsvSource({
    "temperature, -6999",
    "temperature, 7999",
    "temperature, 85",
    "temperature, -88.8",
    "pressure, 0",
    "pressure, -6999",
    "flow, -6999",
    "rain, -6999",
    "rain, 1e36",
    "cases, -6999",
    "returns, -6999",
    "returns, 555",
    "switch, 1e36",
    "constant, -6999",
    "constant, 7999"
  })
  void aCodeIsFoundOnceOrInMostRows(String law, double code) {
    for (int size : new int[] {60, 1000, 50_000}) {
      for (int count : new int[] {1, size / 3, size * 2 / 3}) {
        double[] values = draw(law, size, new Random(size));
        Arrays.fill(values, 7, 7 + count, code);
        assertThat(far(values)).as("%d of %d", count, size).containsExactly(code);
      }
    }
  }

  @Test
  void severalCodesAreFoundOnBothSidesAndAmongFewRows() {
    double[] values = draw("temperature", 100, new Random(1));
    System.arraycopy(new double[] {-6999, -7777, 7999, 1e36}, 0, values, 0, 4);
    assertThat(far(values)).containsExactly(-7777, -6999, 7999, 1e36);
    assertThat(far(3, -6999, 4)).containsExactly(-6999);
    assertThat(far(1013, 1012, -6999, 1014)).containsExactly(-6999);
    assertThat(far(0, 0, -6999, 0)).containsExactly(-6999);
  }

  /** Any tail without a bound gives a lone far value now and then. */
  @ParameterizedTest
  @ValueSource(strings = {"temperature", "flow", "rain", "cases", "returns", "switch", "constant"})
  void fewerThanOneInAHundredHonestSeriesAreDoubted(String law) {
    Random random = new Random(1);
    for (int size : new int[] {3, 10, 30, 100, 365, 3000}) {
      long doubted =
          IntStream.range(0, 500).filter(i -> far(draw(law, size, random)).length > 0).count();
      assertThat(doubted).as("of %d values", size).isLessThan(5);
    }
  }

  @Test
  void aSecondRegimeIsNoFault() {
    for (int size : new int[] {30, 100, 365, 3000}) {
      assertThat(far(draw("regimes", size, new Random(size)))).isEmpty();
    }
  }

  @Test
  void aStormAnOutbreakAndACrashAreNoFaults() {
    assertThat(far(0, 0, 0.2, 0, 0.1, 0, 0, 85.4, 0, 0)).isEmpty();
    assertThat(far(0, 0.1, 0.2, 0.3, 0.5, 0.8, 1.1, 1.4, 2, 2.5, 96)).isEmpty();
    assertThat(far(1, 3, 8, 28, 76, 222, 293, 257, 237, 192, 126, 70, 28, 12, 5)).isEmpty();
    assertThat(far(IntStream.range(0, 40).mapToDouble(day -> Math.pow(3, day)).toArray()))
        .isEmpty();
    assertThat(far(0.2, -0.9, 1.7, -0.5, 0.1, -2.7, -1, -0.2, -3, -2.3, -5.2, -20.5, 5.3, 9.1))
        .isEmpty();
  }
}
