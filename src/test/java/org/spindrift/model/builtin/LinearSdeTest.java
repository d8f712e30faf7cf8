package org.spindrift.model.builtin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.spindrift.math.Dense.assertClose;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.math.Dense;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.model.Affine;
import org.spindrift.model.Model;
import org.spindrift.model.ModelNoise;
import org.spindrift.model.Transition;

class LinearSdeTest {
  /** x′ = Fx + b + w, with Q the variance of w. */
  private record Law(SimpleMatrix f, SimpleMatrix b, SimpleMatrix q) {
    static Law of(Model model, double gap) {
      Transition transition = model.transition(0, gap);
      Affine map = (Affine) transition.dynamics();
      return new Law(
          new SimpleMatrix(map.matrix().dense()),
          new SimpleMatrix(map.offset()),
          new SimpleMatrix(transition.noise().dense()));
    }

    void assertIs(double[][] factor, double[] offset, double[][] variance) {
      assertClose(factor, f, 1e-11);
      assertClose(offset, b, 1e-11);
      assertClose(variance, q, 1e-11);
    }
  }

  private static Model sde(double[][] drift, double[] offset, Covariance noise) {
    return new LinearSde(
        new Affine(LinearMap.of(drift), offset), new ModelNoise(noise, 1, ModelNoise.At.STEP));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1, 30, 1e4})
  void ornsteinUhlenbeckAndBrownianMotionHaveTheirClosedForms(double t) {
    Model model =
        sde(new double[][] {{-0.5, 0}, {0, 0}}, new double[] {2, 3}, Covariance.diagonal(3, 5));
    double decay = Math.exp(-t / 2);

    Law.of(model, t)
        .assertIs(
            new double[][] {{decay, 0}, {0, 1}},
            new double[] {4 * (1 - decay), 3 * t},
            new double[][] {{3 * (1 - decay * decay), 0}, {0, 5 * t}});
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1, 30, 1e4})
  void integratedBrownianMotionHasItsClosedForm(double t) {
    Model model =
        sde(new double[][] {{0, 1}, {0, 0}}, new double[] {0, 1}, Covariance.diagonal(0, 1));

    Law.of(model, t)
        .assertIs(
            new double[][] {{1, t}, {0, 1}},
            new double[] {t * t / 2, t},
            new double[][] {{t * t * t / 3, t * t / 2}, {t * t / 2, t}});
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1, 30, 1e4})
  void aDampedRotationHasItsClosedFormOverAnyGap(double t) {
    Model model =
        sde(new double[][] {{-1, 2}, {-2, -1}}, new double[0], Covariance.isotropic(2, 2));
    double c = Math.exp(-t) * Math.cos(2 * t);
    double s = Math.exp(-t) * Math.sin(2 * t);
    double v = 1 - Math.exp(-2 * t);

    Law.of(model, t)
        .assertIs(new double[][] {{c, s}, {-s, c}}, new double[2], new double[][] {{v, 0}, {0, v}});
  }

  /** The second component obeys dx = (1 − x) dt + dw, whatever the first one does. */
  @ParameterizedTest
  @CsvSource({"-1, 1e12", "-1e12, 1"})
  void aSlowComponentKeepsItsDigitsBesideLargeRates(double rate, double coupling) {
    Model model =
        sde(
            new double[][] {{rate, coupling}, {0, -1}},
            new double[] {0, 1},
            Covariance.isotropic(2, 1));

    Law law = Law.of(model, 0.7);

    assertThat(law.f.get(1, 1)).isCloseTo(Math.exp(-0.7), within(1e-13));
    assertThat(law.b.get(1)).isCloseTo(1 - Math.exp(-0.7), within(1e-13));
    assertThat(law.q.get(1, 1)).isCloseTo((1 - Math.exp(-1.4)) / 2, within(1e-13));
  }

  @Property(seed = "1", tries = 100)
  void twoGapsComposeToTheirSum(@ForAll long seed, @ForAll Dense.Shape shape) {
    Random random = new Random(seed);
    Model model =
        sde(
            Dense.matrix(3, 3, random).toArray2(),
            Dense.vector(3, random),
            Covariance.checked(Dense.covariance(3, shape, random).toArray2()));
    double s = random.nextDouble(0.01, 2);
    double t = random.nextDouble(0.01, 2);
    Law first = Law.of(model, s);
    Law then = Law.of(model, t);

    Law.of(model, s + t)
        .assertIs(
            then.f.mult(first.f).toArray2(),
            then.f.mult(first.b).plus(then.b).getDDRM().data,
            then.f.mult(first.q).mult(then.f.transpose()).plus(then.q).toArray2());
  }

  @Test
  void noiseAtTheObservationIsNotDamped() {
    Model model =
        new LinearSde(
            new Affine(LinearMap.diagonal(-1), new double[0]),
            new ModelNoise(Covariance.diagonal(3), 2, ModelNoise.At.OBSERVATION));

    assertThat(Law.of(model, 4).q.get(0)).isCloseTo(6, within(1e-14));
  }
}
