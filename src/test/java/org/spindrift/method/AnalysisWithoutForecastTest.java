package org.spindrift.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Moments;
import org.spindrift.method.ensemble.Inflation;
import org.spindrift.method.ensemble.Seek;
import org.spindrift.method.ensemble.StochasticEnkf;
import org.spindrift.method.ensemble.local.Localization;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.method.particle.Ancestry;
import org.spindrift.method.particle.BlockParticleFilter;
import org.spindrift.method.particle.ParticleFilter;
import org.spindrift.method.particle.Resampling;
import org.spindrift.method.particle.StandardProposal;

class AnalysisWithoutForecastTest {

  static Stream<Filter<?>> filters() {
    return Stream.of(
        new KalmanFilter(1),
        Filters.tiled(3, false, null, Inflation.fixed(1), Lag.NONE),
        Filters.tiled(
            3, false, new Localization(Geometry.line(1), 5), Inflation.fixed(1), Lag.NONE),
        new Seek(1, 1, 1, null),
        Filters.enkf(100_000, StochasticEnkf.Perturbations.EXACT, 1),
        new ParticleFilter(
            100_000, StandardProposal.PRIOR, 0.5, Resampling.SYSTEMATIC, 0, Ancestry.NONE),
        new BlockParticleFilter(100_000, 1, 0, Lag.NONE, null));
  }

  /** N(0, 1) and two readings of unit variance, 1 and 2, give N(1, 1/3). */
  @ParameterizedTest
  @MethodSource("filters")
  <B> void twoAnalysesInARowGiveThePosteriorOfBoth(Filter<B> filter) {
    Setting setting = Setting.BASE;
    B belief = filter.start(setting.prior(), MemoryWorkspace.SERIAL, Draws.of(1, 0, 0));
    for (int value = 1; value <= 2; value++) {
      belief =
          filter
              .analyse(
                  belief,
                  setting.input(2, value).observations(),
                  setting.cycle(1, value + 1, 9, List::of))
              .belief();
    }

    Moments posterior = filter.estimate(belief).moments();
    assertThat(new double[] {posterior.mean()[0], posterior.variance()[0]})
        .containsExactly(new double[] {1, 1.0 / 3}, within(0.015));
  }
}
