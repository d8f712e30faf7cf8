package org.spindrift.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Moments;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.ensemble.FreeRun;
import org.spindrift.method.ensemble.StochasticEnkf;
import org.spindrift.method.kalman.KalmanFilter;
import org.spindrift.method.particle.Ancestry;
import org.spindrift.method.particle.ParticleFilter;
import org.spindrift.method.particle.Resampling;
import org.spindrift.method.particle.StandardProposal;
import org.spindrift.model.ModelNoise;

/** What every filter promises. */
class FilterTest {
  private static final Setting MILD = LinearSystem.mild(ModelNoise.At.STEP).setting();
  private static final double[][] VALUES = LinearSystem.mildValues();

  static List<Filter<?>> sampling() {
    List<Filter<?>> all = new ArrayList<>();
    all.add(new FreeRun(1000, false));
    for (StochasticEnkf.Perturbations perturbations : StochasticEnkf.Perturbations.values()) {
      all.add(Filters.enkf(1000, perturbations, 1.1));
    }
    for (StandardProposal proposal : StandardProposal.values()) {
      all.add(new ParticleFilter(1000, proposal, 0.7, Resampling.SYSTEMATIC, 0, Ancestry.NONE));
    }
    for (Resampling resampling : Resampling.values()) {
      all.add(new ParticleFilter(1000, StandardProposal.PRIOR, 1, resampling, 0.5, Ancestry.NONE));
    }
    return all;
  }

  static Stream<Filter<?>> all() {
    return Stream.concat(Stream.of(new KalmanFilter(1.1)), sampling().stream());
  }

  @ParameterizedTest
  @MethodSource("all")
  <B> void aRestoredBeliefGoesOnWithTheSameBits(Filter<B> filter) {
    B belief = filter.start(MILD.prior(), MemoryWorkspace.SERIAL, Draws.of(1, 0, 0));
    List<CycleOutcome<B>> cycles = new ArrayList<>();
    for (int k = 0; k < VALUES.length; k++) {
      List<double[][]> saved = filter.save(belief).collect();
      B restored =
          filter.restore(
              MemoryWorkspace.SERIAL.create(saved.size(), i -> Rows.copy(saved.get(i))),
              MILD.model().dimension());
      var step = MILD.assimilate(filter, restored, 1, k + 1, VALUES[k]);
      belief = step.belief();
      cycles.add(step);
    }

    assertSameBits(filter, new Outcome<>(belief, cycles), MILD.run(filter, VALUES));
  }

  @ParameterizedTest
  @MethodSource("sampling")
  <B> void sevenThreadsGiveTheBitsOfOne(Filter<B> filter) {
    assertSameBits(
        filter, MILD.run(filter, 1, new MemoryWorkspace(7), VALUES), MILD.run(filter, VALUES));
  }

  @ParameterizedTest
  @MethodSource("sampling")
  <B> void noTwoMembersShareTheirNoise(Filter<B> filter) {
    Setting setting = Setting.BASE.with(new Normal(new double[1], Covariance.diagonal(0)));

    B belief = setting.run(filter, Setting.series(Setting.MISSING, Setting.MISSING)).belief();

    assertThat(Arrays.stream(Outcome.row(filter.save(belief), 0)).distinct().count())
        .isEqualTo(1000);
  }

  @ParameterizedTest
  @MethodSource("sampling")
  <B> void aComponentWithoutNoiseKeepsItsValueInEveryMember(Filter<B> filter) {
    Setting setting =
        Setting.walk(
                Covariance.isotropic(2, 0), Covariance.diagonal(1, 0), Covariance.isotropic(2, 1))
            .with(new Normal(new double[] {0, 3}, Covariance.isotropic(2, 0)));

    B belief = setting.run(filter, VALUES).belief();

    assertThat(Outcome.row(filter.save(belief), 1)).hasSize(1000).containsOnly(3);
  }

  @ParameterizedTest
  @MethodSource("all")
  void resultsScaleWithTheUnits(Filter<?> filter) {
    Covariance tiny = Covariance.diagonal(1e-14);

    Moments plain = Setting.BASE.run(filter, Setting.series(1, 2)).analysis(2);
    Moments scaled =
        Setting.walk(tiny, tiny, tiny).run(filter, Setting.series(1e-7, 2e-7)).analysis(2);

    assertThat(scaled.mean()[0] * 1e7).isCloseTo(plain.mean()[0], within(1e-10));
    assertThat(scaled.variance()[0] * 1e14).isCloseTo(plain.variance()[0], within(1e-10));
  }

  @Test
  void aSampleVarianceFarFromZeroKeepsItsDigits() {
    double[][][] blocks = {{{1e9, 1e9 + 1}}, {{1e9 + 2}}};

    FreeRun free = new FreeRun(3, false);
    var outcome =
        Setting.BASE
            .withNoise(0)
            .step(free, free.restore(MemoryWorkspace.SERIAL.create(2, i -> blocks[i]), 1), 0);

    assertThat(outcome.analysis().variance()[0]).isCloseTo(1, within(1e-15));
  }

  @Test
  void aFreeRunIgnoresWhatIsSeen() {
    assertThat(Setting.BASE.run(new FreeRun(10, false), Setting.series(1, 2)).figures())
        .isEqualTo(
            Setting.BASE
                .run(new FreeRun(10, false), Setting.series(50, Setting.MISSING))
                .figures());
  }

  private static <B> void assertSameBits(Filter<B> filter, Outcome<B> actual, Outcome<B> expected) {
    assertThat(actual.figures()).isEqualTo(expected.figures());
    assertThat(actual.cycles().stream().map(cycle -> cycle.scores().crps()))
        .isEqualTo(expected.cycles().stream().map(cycle -> cycle.scores().crps()).toList());
    assertThat(filter.save(actual.belief()).collect().toArray())
        .isEqualTo(filter.save(expected.belief()).collect().toArray());
  }
}
