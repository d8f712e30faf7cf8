package org.spindrift.model.builtin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.Dynamics;
import org.spindrift.model.FieldDynamics;
import org.spindrift.model.Integrator;

class Lorenz63EulerTest {
  private static final FieldDynamics FLOW =
      new FieldDynamics(new Lorenz63(10, 28, 8.0 / 3), Integrator.EULER, 0.005);

  private static double[] plain(double[] start, int steps) {
    double[] s = start;
    for (int step = 0; step < steps; step++) {
      s =
          Vectors.plus(
              s,
              0.005,
              new double[] {
                10 * (s[1] - s[0]), s[0] * (28 - s[2]) - s[1], s[0] * s[1] - 8.0 / 3 * s[2]
              });
    }
    return s;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 15, 16, 19, 100})
  void everyLayoutWalksAsThePlainFormulaAndToTheSameBits(int steps) {
    double[] start = {1.5, -1.5, 25};
    double[][] members = Rows.transpose(new double[][] {start});
    double[][] state = {start.clone()};
    double[][] tangent = Rows.stack(Rows.identity(3), start.clone());
    FLOW.stepper(Dynamics.Layout.MEMBERS).integrate(members, 0, 0.005, 0, steps);
    FLOW.stepper(Dynamics.Layout.STATE).integrate(state, 0, 0.005, 0, steps);
    FLOW.stepper(Dynamics.Layout.TANGENT).integrate(tangent, 0, 0.005, 0, steps);
    assertThat(state[0])
        .containsExactly(plain(start, steps), within(1e-11))
        .isEqualTo(Rows.column(members, 0))
        .isEqualTo(tangent[3]);
    for (int j = 0; j < 3; j++) {
      double[] nudge = Rows.identity(3)[j];
      double[] difference =
          Vectors.plus(
              plain(Vectors.plus(start, 1e-5, nudge), steps),
              -1,
              plain(Vectors.plus(start, -1e-5, nudge), steps));
      assertThat(Rows.column(Arrays.copyOf(tangent, 3), j))
          .containsExactly(Vectors.affine(difference, 1 / 2e-5, 0), within(1e-7));
    }
  }
}
