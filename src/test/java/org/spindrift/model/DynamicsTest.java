package org.spindrift.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.spindrift.math.Dense.assertClose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.spindrift.math.Dense;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.model.builtin.Growth;
import org.spindrift.model.builtin.Lorenz63;
import org.spindrift.model.builtin.Lorenz96;

class DynamicsTest {
  private static final Lorenz63 LORENZ = new Lorenz63(10, 28, 8.0 / 3);
  private static final double TIME = 2;

  static List<Dynamics> all() {
    Random random = new Random(1);
    List<Dynamics> all = new ArrayList<>();
    all.add(new Growth());
    all.add(Affine.identity(2));
    all.add(new Affine(LinearMap.diagonal(2, 0, -1), Dense.vector(3, random)));
    all.add(
        new Affine(LinearMap.of(Dense.matrix(3, 3, random).toArray2()), Dense.vector(3, random)));
    for (Integrator integrator : List.of(Integrator.EULER, Integrator.RK4)) {
      for (VectorField field : List.of(LORENZ, new Lorenz96(4, 8), new Lorenz96(9, 8))) {
        all.add(new FieldDynamics(field, integrator, 0.05));
      }
    }
    return all;
  }

  @ParameterizedTest
  @MethodSource("all")
  void theTangentMatchesCentralDifferences(Dynamics dynamics) {
    int n = dynamics.dimension();
    Random random = new Random(1);
    double[] state = Dense.vector(n, random);
    double[][] changes = Dense.matrix(n, n + 2, random).toArray2();
    double[][] rows = Rows.copy(Rows.stack(changes, state));

    move(dynamics, Dynamics.Layout.TANGENT, rows, 2);

    assertThat(rows[n]).containsExactly(moved(dynamics, state, 2));
    for (int j = 0; j < n + 2; j++) {
      double[] ahead = moved(dynamics, Vectors.plus(state, 1e-6, Rows.column(changes, j)), 2);
      double[] behind = moved(dynamics, Vectors.plus(state, -1e-6, Rows.column(changes, j)), 2);
      assertClose(
          Rows.column(Arrays.copyOf(rows, n), j),
          new SimpleMatrix(ahead).minus(new SimpleMatrix(behind)).divide(2e-6),
          1e-7);
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void theAdjointPassesTheInnerProductAndFiniteDifferenceChecks(Dynamics dynamics) {
    int n = dynamics.dimension();
    Random random = new Random(1);
    double[] state = Dense.vector(n, random);
    double[] change = Dense.vector(n, random);
    double[] gradient = Dense.vector(n, random);
    double[][] rows = Rows.stack(Rows.transpose(new double[][] {change}), state.clone());
    move(dynamics, Dynamics.Layout.TANGENT, rows, 1);
    double[] pulled = gradient.clone();
    dynamics.adjoint().pullBack(state, TIME, pulled);
    double[] difference =
        Vectors.plus(
            moved(dynamics, Vectors.plus(state, 1e-6, change), 1),
            -1,
            moved(dynamics, Vectors.plus(state, -1e-6, change), 1));

    assertThat(Vectors.dot(pulled, change))
        .isCloseTo(Vectors.dot(gradient, Rows.column(rows, 0)), withinPercentage(1e-11))
        .isCloseTo(Vectors.dot(gradient, difference) / 2e-6, withinPercentage(1e-5));
  }

  @ParameterizedTest
  @MethodSource("all")
  void membersMoveAsLoneStatesDo(Dynamics dynamics) {
    double[][] before = Dense.matrix(dynamics.dimension(), 13, new Random(1)).toArray2();
    double[][] members = Rows.copy(before);

    move(dynamics, Dynamics.Layout.MEMBERS, members, 3);

    for (int j = 0; j < 13; j++) {
      assertClose(
          Rows.column(members, j),
          new SimpleMatrix(moved(dynamics, Rows.column(before, j), 3)),
          1e-14);
    }
  }

  @Test
  void theEquationsAreThePublishedOnes() {
    FieldDynamics convection = new FieldDynamics(LORENZ, Integrator.EULER, 1);
    FieldDynamics ring = new FieldDynamics(new Lorenz96(5, 8), Integrator.EULER, 1);

    assertThat(moved(convection, new double[] {1, 2, 3}, 1)).containsExactly(1 + 10, 2 + 23, 3 - 6);
    assertThat(moved(ring, new double[] {1, 2, 3, 4, 5}, 1)).containsExactly(-2, 6, 14, 17, 0);
    assertThat(moved(new Growth(), new double[] {2}, 1)[0])
        .isCloseTo(1 + 10 + 8 * Math.cos(2.4), within(1e-14));
  }

  /** A uniform ring obeys dx/dt = 8 − x, whose solution from 0 is 8(1 − e⁻ᵗ). */
  @ParameterizedTest
  @EnumSource(names = {"EULER", "RK4"})
  void integratorsConvergeToTheExactSolution(Integrator integrator) {
    double end =
        moved(new FieldDynamics(new Lorenz96(4, 8), integrator, 0.01), new double[4], 100)[0];

    assertThat(end)
        .isCloseTo(
            -8 * Math.expm1(-1),
            within(8 * Math.pow(0.01, integrator == Integrator.EULER ? 1 : 4)));
  }

  @ParameterizedTest
  @CsvSource({"EULER, 1", "RK4, 4"})
  void halvingTheStepShowsTheOrder(Integrator integrator, int order) {
    SimpleMatrix[] ends = new SimpleMatrix[3];
    for (int k = 0; k < 3; k++) {
      int steps = 200 << k;
      ends[k] =
          new SimpleMatrix(
              moved(
                  new FieldDynamics(LORENZ, integrator, 0.1 / steps),
                  new double[] {1, 2, 20},
                  steps));
    }

    double ratio = ends[0].minus(ends[1]).normF() / ends[1].minus(ends[2]).normF();

    assertThat(Math.log(ratio) / Math.log(2)).isCloseTo(order, within(0.1));
  }

  private static double[] moved(Dynamics dynamics, double[] state, int steps) {
    double[][] rows = {state.clone()};
    move(dynamics, Dynamics.Layout.STATE, rows, steps);
    return rows[0];
  }

  private static void move(Dynamics dynamics, Dynamics.Layout layout, double[][] rows, int steps) {
    Dynamics.Stepper stepper = dynamics.stepper(layout);
    for (int step = 0; step < steps; step++) {
      stepper.step(rows, TIME + step);
    }
  }
}
