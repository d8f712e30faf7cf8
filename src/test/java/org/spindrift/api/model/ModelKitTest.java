package org.spindrift.api.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class ModelKitTest {
  private static final double[] STATE = {0, -1.5, 25};

  /** f = (x0 x1, sin x1 + x2, x2^2 / 10). */
  private static class Sound implements DiscreteModel, Tangent, Adjoint {
    @Override
    public int dimension() {
      return 3;
    }

    @Override
    public void next(double[] x, double time, double[] next) {
      next[0] = x[0] * x[1];
      next[1] = Math.sin(x[1]) + x[2];
      next[2] = x[2] * x[2] / 10;
    }

    @Override
    public void tangent(double[] x, double time, double[] d, double[] result) {
      result[0] = x[1] * d[0] + x[0] * d[1];
      result[1] = Math.cos(x[1]) * d[1] + d[2];
      result[2] = x[2] * d[2] / 5;
    }

    @Override
    public void adjoint(double[] x, double time, double[] g, double[] result) {
      result[0] = x[1] * g[0];
      result[1] = x[0] * g[0] + Math.cos(x[1]) * g[1];
      result[2] = g[1] + x[2] * g[2] / 5;
    }
  }

  private static void assertFault(Supplier<UserModel> maker, String... fragments) {
    List<String> faults = ModelKit.faults(maker, STATE, 0);
    assertThat(faults).hasSize(1);
    assertThat(faults.get(0)).contains(fragments);
    assertThatThrownBy(() -> ModelKit.verify(maker, STATE, 0))
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll(fragments);
  }

  @Test
  void aSoundModelPassesAtStatesOfAnySize() {
    for (double[] state : new double[][] {STATE, {0, 0, 0}, {1e-9, 1e-3, 1e8}, {1e6, 3, -1e-7}}) {
      assertThat(ModelKit.faults(Sound::new, state, 0)).isEmpty();
    }
  }

  @Test
  void aWrongJacobianIsNamedByItsEntryThoughItVanishesAtTheGivenState() {
    assertFault(
        () ->
            new Sound() {
              @Override
              public void tangent(double[] x, double time, double[] d, double[] result) {
                super.tangent(x, time, d, result);
                result[0] = x[1] * d[0];
              }
            },
        "tangent is wrong",
        "next[0] by state[1]");
  }

  @Test
  void anAdjointThatIsOffByAThousandthIsNamedByItsEntry() {
    assertFault(
        () ->
            new Sound() {
              @Override
              public void adjoint(double[] x, double time, double[] g, double[] result) {
                super.adjoint(x, time, g, result);
                result[2] += 0.001 * g[1];
              }
            },
        "adjoint is wrong",
        "next[1] by state[2] 1.001000");
  }

  @Test
  void aModelThatDrawsNumbersIsNotDeterministicEvenWithAFixedSeed() {
    assertFault(
        () ->
            new Sound() {
              private final Random random = new Random(1);

              @Override
              public void next(double[] x, double time, double[] next) {
                super.next(x, time, next);
                next[1] += 1e-12 * random.nextGaussian();
              }
            },
        "next is not deterministic",
        "component 1",
        "called again");
  }

  @Test
  void instancesThatDifferAreNotDeterministic() {
    AtomicInteger made = new AtomicInteger();
    assertFault(
        () ->
            new Sound() {
              private final int offset = made.incrementAndGet();

              @Override
              public void next(double[] x, double time, double[] next) {
                super.next(x, time, next);
                next[2] += offset;
              }
            },
        "not deterministic",
        "another instance");
  }

  @Test
  void aChangedArgumentIsNamed() {
    assertFault(
        () ->
            new Sound() {
              @Override
              public void next(double[] x, double time, double[] next) {
                super.next(x, time, next);
                x[2] = 0;
              }
            },
        "next changes component 2");
  }

  @Test
  void aBulkFormMustAgreeWithThePlainOne() {
    assertFault(
        () ->
            new Sound() {
              @Override
              public void bulkNext(double[][] states, double time, double[][] next) {
                super.bulkNext(states, time, next);
                next[2][1] = 0;
              }
            },
        "bulkNext gives 0.0 for component 2 of member 1");
  }

  @Test
  void oneWrongEntryOfALongStateIsFound() {
    class Squares implements ContinuousModel, Adjoint {
      @Override
      public int dimension() {
        return 500;
      }

      @Override
      public void rates(double[] x, double time, double[] rates) {
        Arrays.setAll(rates, i -> x[i] * x[i]);
      }

      @Override
      public void adjoint(double[] x, double time, double[] g, double[] result) {
        Arrays.setAll(result, i -> (i == 3 ? 1 : 2) * x[i] * g[i]);
      }
    }
    double[] state = new Random(1).doubles(500, 1, 2).toArray();
    assertThat(ModelKit.faults(Squares::new, state, 0))
        .singleElement()
        .asString()
        .contains("adjoint is wrong");
    assertThat(ModelKit.faults(Squares::new, STATE, 0))
        .containsExactly("dimension() is 500, and the state has 3 components");
  }
}
