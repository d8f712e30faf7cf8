package org.spindrift.method.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.method.Lag;
import org.spindrift.method.Outcome;
import org.spindrift.method.Setting;
import org.spindrift.model.FieldDynamics;
import org.spindrift.model.Integrator;
import org.spindrift.model.builtin.Lorenz96;
import org.spindrift.observation.GaussianObservationModel;

/** A memory layout changes the rounding, and neither the algorithm nor its draws. */
class LayoutTest {

  private static Setting ring(int dimension) {
    Covariance unit = Covariance.isotropic(dimension, 1);
    return Setting.walk(unit, unit, unit)
        .with(
            Setting.discrete(
                new FieldDynamics(new Lorenz96(dimension, 8), Integrator.RK4, 0.05),
                Covariance.isotropic(dimension, 0.01)))
        .with(
            GaussianObservationModel.linear(
                LinearMap.picking(new int[] {0, 3, dimension - 1}, dimension),
                Covariance.checked(new double[][] {{2, 1, 0}, {1, 2, 0}, {0, 0, 1}})));
  }

  private static void assertAgree(Outcome<?> one, Outcome<?> other) {
    assertThat(one.figures()).containsExactly(other.figures(), within(1e-9));
    assertThat(one.smoothed()).containsExactly(other.smoothed(), within(1e-9));
  }

  /** With three members, the batches of three values take the blocks through tiles and back. */
  @ParameterizedTest
  @CsvSource({"6, 3", "6, 20", "600, 140", "1100, 3", "1100, 9"})
  void theStochasticEnkfAgreesInBlocksAndInTiles(int dimension, int members) {
    EnsembleOptions options = new EnsembleOptions(members, null, Inflation.fixed(1.05), new Lag(2));
    double[][] values = {
      {1, 0, -1},
      {0.5, Setting.MISSING, 2},
      Vectors.filled(3, Setting.MISSING),
      {1, 2, 0},
      {0, 1, 1}
    };

    assertAgree(
        ring(dimension)
            .run(new StochasticEnkf(options, StochasticEnkf.Perturbations.EXACT, false), values),
        ring(dimension)
            .run(new StochasticEnkf(options, StochasticEnkf.Perturbations.EXACT, true), values));
  }

  @ParameterizedTest
  @CsvSource({"6, 20", "600, 140", "1100, 9"})
  void theFreeRunAgreesInBlocksAndInTiles(int dimension, int members) {
    double[][] values = {{1, 0, -1}, {0, 1, 1}};

    assertThat(ring(dimension).run(new FreeRun(members, false), values).analysis(2).variance())
        .containsExactly(
            ring(dimension).run(new FreeRun(members, true), values).analysis(2).variance(),
            within(1e-9));
  }
}
