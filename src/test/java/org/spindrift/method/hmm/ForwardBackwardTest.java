package org.spindrift.method.hmm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.Normal;
import org.spindrift.method.BackwardSmoother;
import org.spindrift.method.Lag;
import org.spindrift.method.Outcome;
import org.spindrift.method.Setting;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.SteppedModel;
import org.spindrift.model.builtin.MarkovChain;
import org.spindrift.observation.RegimeObservationModel;

class ForwardBackwardTest {
  private static final double[][] CHANCES = {{0.8, 0.2, 0}, {0.1, 0.6, 0.3}, {0.25, 0.25, 0.5}};
  private static final double[] START = {0.5, 0.3, 0.2};
  private static final double[] MEANS = {-1, 0.5, 2};
  private static final double[] VARIANCES = {0.5, 1, 2};

  private static Setting chain(
      double[][] chances, double[] start, double[] means, double[] variances) {
    Covariance none = Covariance.isotropic(start.length, 0);
    return new Setting(
        new Normal(start, none),
        Setting.discrete(new MarkovChain(chances), none),
        new RegimeObservationModel(
            LinearMap.of(new double[][] {means}),
            LinearMap.of(new double[][] {variances}),
            Covariance.diagonal(0)));
  }

  /** The joint density of each regime at each time with all the values, over every path. */
  private static double[][] enumerate(double[] values) {
    double[][] sums = new double[values.length][3];
    for (int code = 0; code < Math.pow(3, values.length); code++) {
      int[] path = new int[values.length];
      double density = 1;
      for (int t = 0, rest = code; t < path.length; t++, rest /= 3) {
        int s = rest % 3;
        path[t] = s;
        density *= t == 0 ? START[s] : CHANCES[path[t - 1]][s];
        if (!Double.isNaN(values[t])) {
          density *=
              Math.exp(-Math.pow(values[t] - MEANS[s], 2) / 2 / VARIANCES[s])
                  / Math.sqrt(2 * Math.PI * VARIANCES[s]);
        }
      }
      for (int t = 0; t < path.length; t++) {
        sums[t][path[t]] += density;
      }
    }
    return sums;
  }

  @Test
  void forwardBackwardEqualsEnumeration() {
    double[] values = {0.3, -1.2, Setting.MISSING, 2.5, 1.1, -0.4, 0.9};
    Outcome<?> outcome =
        chain(CHANCES, START, MEANS, VARIANCES)
            .run(
                new BackwardSmoother<>(new ForwardBackward(), Lag.WHOLE_RECORD),
                Setting.series(values));
    double[][] all = enumerate(values);
    double likelihood = Vectors.sum(all[0]);

    assertThat(outcome.logLikelihood()).isCloseTo(Math.log(likelihood), within(1e-12));
    for (int t = 0; t < values.length; t++) {
      double[] soFar = enumerate(Arrays.copyOf(values, t + 1))[t];
      assertThat(outcome.analysis(t + 1).mean())
          .containsExactly(Vectors.affine(soFar, 1 / Vectors.sum(soFar), 0), within(1e-12));
      assertThat(Arrays.copyOfRange(outcome.smoothed(), 6 * t, 6 * t + 3))
          .containsExactly(Vectors.affine(all[t], 1 / likelihood, 0), within(1e-12));
    }
  }

  /**
   * The first value puts the odds at e^−5000, which no double holds, and the next two undo that.
   */
  @Test
  void aRegimeThatWasAllButRuledOutComesBack() {
    Setting frozen =
        chain(
            Rows.identity(2), new double[] {0.5, 0.5}, new double[] {0, 100}, new double[] {1, 1});
    Outcome<?> outcome =
        frozen.run(
            new BackwardSmoother<>(new ForwardBackward(), Lag.WHOLE_RECORD),
            Setting.series(0, 100, 100));

    assertThat(outcome.analysis(2).mean()).containsExactly(new double[] {0.5, 0.5}, within(1e-9));
    assertThat(outcome.smoothed()[1]).isCloseTo(1, within(1e-9));
  }

  @Test
  void aGapOfSeveralStepsIsAsManyCyclesWithoutAValue() {
    Setting stepwise = chain(CHANCES, START, MEANS, VARIANCES);
    Setting leaping =
        stepwise.with(
            new SteppedModel(
                new MarkovChain(CHANCES),
                0.2,
                new ModelNoise(Covariance.isotropic(3, 0), 1, ModelNoise.At.STEP)));
    double none = Setting.MISSING;

    assertThat(leaping.run(new ForwardBackward(), Setting.series(1, 2)).logLikelihood())
        .isCloseTo(
            Math.log(Vectors.sum(enumerate(new double[] {1, none, none, none, none, 2})[0])),
            within(1e-12));
  }
}
