package org.spindrift.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.spindrift.math.Sampling;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.random.RandomStream;

class SteppedModelTest {
  private static final Affine COUNTER = new Affine(LinearMap.identity(1), new double[] {1});

  @ParameterizedTest
  @EnumSource
  void threeTenthsAreThreeStepsOfOneTenth(ModelNoise.At at) {
    Model model = new SteppedModel(COUNTER, 0.1, new ModelNoise(Covariance.diagonal(1), 1, at));
    Transition transition = model.transition(0, 0.3);

    assertThat(transition.subintervals() * transition.stepsPerSubinterval()).isEqualTo(3);
  }

  @ParameterizedTest
  @EnumSource
  void bothSchemesInjectTheStatedVariancePerInterval(ModelNoise.At at) {
    Model model = new SteppedModel(COUNTER, 0.1, new ModelNoise(Covariance.diagonal(2), 0.6, at));
    Transition transition = model.transition(0, 0.3);
    RandomStream random = Sampling.stream(1);
    double[][] members = new double[1][10_000];
    transition.advance(members, 0, random);

    Sampling.assertMeans(
        10_000,
        j -> {
          double[] state = {0};
          transition.advance(state, random);
          return new double[] {
            state[0], Math.pow(state[0] - 3, 2), members[0][j], Math.pow(members[0][j] - 3, 2)
          };
        },
        new double[] {3, 1, 3, 1},
        0.02);
  }

  @Test
  void eachStepIsGivenItsOwnTime() {
    ModelNoise noise = new ModelNoise(Covariance.diagonal(1), 1, ModelNoise.At.STEP);
    Transition transition = new SteppedModel(COUNTER, 0.5, noise).transition(7, 1.5);
    List<Double> times = new ArrayList<>();

    for (int leg = 0; leg < transition.subintervals(); leg++) {
      transition.integrate((rows, time) -> times.add(time), new double[0][], leg);
    }

    assertThat(times).containsExactly(7.0, 7.5, 8.0);
  }
}
