package org.spindrift.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.api.model.ContinuousModel;
import org.spindrift.api.model.Tangent;
import org.spindrift.experiment.ExperimentFolder;
import org.spindrift.math.kernel.Rows;

/** Public, since a model's class must be. */
public class BoundedDynamicsTest {
  private static final String FORMULA = "type = formula, states = [h], rates.h = \"-sqrt(h)\"";
  private static final String JAVA =
      "type = java, class = \"org.spindrift.model.BoundedDynamicsTest$";
  private static final String REST =
      """
      prior { mean = 1, variance = 0.01 }
      sensors.level { file = y.csv, variance = 0.01 }
      methods.ekf.type = ekf
      """;

  @TempDir Path folder;

  /** Torricelli's law: h = (√h₀ − t/2)² until the tank is empty. */
  public static class Tank implements ContinuousModel {
    @Override
    public int dimension() {
      return 1;
    }

    @Override
    public void rates(double[] h, double time, double[] rates) {
      if (h[0] < 0) {
        throw new IllegalArgumentException("a negative level");
      }
      rates[0] = -Math.sqrt(h[0]);
    }
  }

  /** Its derivative is infinite at 0. */
  public static class TankWithTangent extends Tank implements Tangent {
    @Override
    public void tangent(double[] h, double time, double[] change, double[] result) {
      result[0] = -0.5 / Math.sqrt(h[0]) * change[0];
    }
  }

  private Duck run(String model, String rows, String... settings) {
    Cli.write(folder.resolve("y.csv"), "time,y\n" + rows.replace(' ', '\n'));
    Path file = Cli.write(folder.resolve("e.conf"), "model { " + model + " }\n" + REST);
    return Cli.run(file, folder.resolve("out"), settings);
  }

  private Dynamics dynamics(String model) {
    Cli.write(folder.resolve("y.csv"), "time,y\n0,1\n");
    String rest = REST + "sensors.level.components = [0]";
    return new ExperimentFolder(folder)
        .read("model { " + model + " }\n" + rest)
        .problem()
        .typical()
        .dynamics();
  }

  /** The Jacobian by the tangent model, once the adjoint has been seen to be its transpose. */
  private static double[][] jacobian(Dynamics dynamics, double... state) {
    double[][] jacobian = Rows.identity(state.length);
    dynamics.stepper(Dynamics.Layout.TANGENT).step(Rows.stack(jacobian, state.clone()), 0);
    double[][] gradients = Rows.identity(state.length);
    for (int i = 0; i < state.length; i++) {
      dynamics.adjoint().pullBack(state.clone(), 0, gradients[i]);
      assertThat(gradients[i]).containsExactly(jacobian[i], within(1e-9));
    }
    return jacobian;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        FORMULA,
        FORMULA + ", integrator = euler",
        FORMULA + ", rates.h = \"-h^0.6\"",
        JAVA + "Tank\"",
        JAVA + "TankWithTangent\""
      })
  void aTankThatIsEmptyOrNearlySoForgetsItsLevel(String model) {
    Dynamics tank = dynamics(model + ", dt = 0.25, bounds.lower = 0");
    for (double level : new double[] {-1, 0, 1e-12, 1e-3}) {
      assertThat(jacobian(tank, level)[0]).as("from %s", level).containsExactly(0);
    }
  }

  @Test
  void aStateThatRestsOnItsBoundHasTheDerivativeFromWithin() {
    Dynamics logistic =
        dynamics(
            "type = formula, states = [x], next.x = \"x + 0.5 * x * (1 - x)\", bounds { lower = 0,"
                + " upper = 1 }");
    assertThat(jacobian(logistic, 0)[0]).containsExactly(1.5);
    assertThat(jacobian(logistic, 1)[0]).containsExactly(0.5);
  }

  /** From low levels the stages are clipped, and from the last the second tank overflows. */
  @ParameterizedTest
  @CsvSource({
    "rk4, 1, 0.5",
    "rk4, 0.05, 0.3",
    "rk4, 0.002, 0.3",
    "euler, 0.01, 0.3",
    "rk4, 9, 0.95"
  })
  void derivativesMatchDifferencesAcrossClipsAndSubsteps(String integrator, double a, double b) {
    Cli.write(folder.resolve("u.csv"), "time,u\n0,0\n0.4,0.3\n1,0\n");
    Dynamics tanks =
        dynamics(
            """
            type = formula, states = [a, b], dt = 0.5, integrator = %s, forcing.u.file = u.csv
            rates { a = "u * b - sqrt(a)", b = "sqrt(a) - b * sqrt(1 - b)" }
            bounds { lower = 0, upper.b = 1 }
            """
                .formatted(integrator));
    double[][] jacobian = jacobian(tanks, a, b);
    double h = 1e-7;
    double[][] members = {{a + h, a - h, a, a}, {b, b, b + h, b - h}};
    tanks.stepper(Dynamics.Layout.MEMBERS).step(members, 0);
    ((BoundedDynamics) tanks).bounds().clip(members);
    for (int i = 0; i < 2; i++) {
      double[] row = members[i];
      assertThat(jacobian[i])
          .containsExactly(
              new double[] {(row[0] - row[1]) / (2 * h), (row[2] - row[3]) / (2 * h)},
              within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {FORMULA, JAVA + "Tank\"", JAVA + "TankWithTangent\""})
  void everyKindOfMethodFollowsTorricellisLaw(String model) {
    Duck result =
        run(
            model + ", dt = 0.25, bounds.lower = 0",
            "0,1 1,0.25 2,0 3,0 4,0",
            "methods={ekf.smooth=true, v.type=4dvar, e.type=enkf, p.type=particle}");
    assertThat(result.number("select sum(diverged) from {summary}")).isZero();
    assertThat(result.numbers("select max(mean), max(variance) from {states} where time >= 3"))
        .containsExactly(0, 0);
    assertThat(
            result.numbers(
                "select mean from {states} where method = 'v' and stage = 'smoothed' order by"
                    + " time"))
        .containsExactly(new double[] {1, 0.25, 0, 0, 0}, within(0.005));
  }

  /** 1 falls to 0, and not to −2, before it gains 1 twice. */
  @ParameterizedTest
  @ValueSource(strings = {"ekf", "free", "particle", "4dvar"})
  void stepsBetweenObservationsAreClipped(String type) {
    String model =
        "type = formula, states = [x], next.x = \"x + if(t < 1, -3, 1)\", bounds.lower = 0";
    Duck result = run(model, "0,1 3,2", "methods.ekf.type=" + type);
    assertThat(result.numbers("select mean from {states} where stage = 'forecast' and time = 3"))
        .containsExactly(new double[] {2}, within(1e-12));
  }

  /**
   * With x₁ = 0 the cost separates: x₀ = (1 + 2 + 0) / 3 and x₂ = (0 + 3) / 2. Its slope in x₁ is
   * then −1 + 4 − 1.5 > 0, so the bound is active.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1, -1})
  void fourDVarFindsTheConstrainedMinimum(double sign) {
    Duck result =
        run(
            "type = linear, noise = 1, bounds.%s = 0".formatted(sign > 0 ? "lower" : "upper"),
            "0,%s 1,%s 2,%s".formatted(2 * sign, -4 * sign, 3 * sign),
            "prior={mean=%s, variance=1}".formatted(sign),
            "sensors.level.variance=1",
            "methods.ekf.type=4dvar");
    assertThat(result.numbers("select mean from {states} where stage = 'smoothed' order by time"))
        .containsExactly(new double[] {sign, 0, 1.5 * sign}, within(1e-6));
    assertThat(result.number("select unconverged from {summary}")).isZero();
  }

  private Duck twin(String model, String... settings) {
    String rest =
        """
        prior { mean = 1, variance = 0.01 }
        twin { cycles = 8, trajectories = 100, interval = 0.5 }
        sensors.level.variance = 0.01
        methods.p { type = particle, members = 300 }
        bound = true
        """;
    return Cli.run(
        Cli.write(folder.resolve("e.conf"), "model { " + model + " }\n" + rest),
        folder.resolve("out"),
        settings);
  }

  @Test
  void theTrueTankKeepsItsBoundAndNoFilterBeatsTheCramerRaoBound() {
    Duck result = twin(FORMULA + ", dt = 0.25, noise = 0.001, bounds.lower = 0");
    assertThat(result.number("select min(truth) from {states}")).isZero();
    assertThat(result.number("select count(*) from {bound} where trace > 0 and isfinite(trace)"))
        .isEqualTo(8);
    double mse = result.number("select mse from {summary}");
    // Until the tank is empty the filter is all but efficient, so sampling error counts.
    double error = result.number("select mse_stderr from {summary}");
    assertThat(result.number("select bound from {summary}")).isBetween(mse / 2, mse + 2 * error);
  }

  /** The Riccati recursion: 1 / (1 / (0.01 + 0.01) + 1 / 0.01). */
  @Test
  void boundsThatAreNeverMetLeaveTheCramerRaoBoundAsItIs() {
    Duck result = twin("type = linear, dt = 0.5, noise = 0.01, bounds.lower = -100");
    assertThat(result.number("select trace from {bound} where cycle = 1"))
        .isCloseTo(1 / 150.0, within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sqrt(max(x, 0))",
        "sqrt(x^2)",
        "x^0.3",
        "asin(1 + x)",
        "acos(1 + x)",
        "atan2(x, x)"
      })
  void aSlopeThatIsNotFiniteIsTakenAsZeroEvenWithoutBounds(String term) {
    assertThat(
            jacobian(dynamics("type = formula, states = [x], next.x = \"x - " + term + "\""), 0)[0])
        .containsExactly(1);
  }
}
