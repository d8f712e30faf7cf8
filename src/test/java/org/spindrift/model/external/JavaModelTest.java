package org.spindrift.model.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.api.model.ContinuousModel;
import org.spindrift.api.model.DiscreteModel;
import org.spindrift.api.model.Parameters;
import org.spindrift.api.model.Tangent;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.model.Dynamics;
import org.spindrift.model.FieldDynamics;
import org.spindrift.model.Integrator;
import org.spindrift.model.Transition;
import org.spindrift.model.builtin.Lorenz63;

/** Public, since a model's class must be. */
public class JavaModelTest {
  @TempDir Path folder;

  /** Lorenz-63 with no derivatives. */
  public static class Bare implements ContinuousModel {
    private final double rho;

    public Bare(Parameters parameters) {
      rho = parameters.number("rho", 28);
    }

    @Override
    public int dimension() {
      return 3;
    }

    @Override
    public void rates(double[] x, double time, double[] rates) {
      rates[0] = 10 * (x[1] - x[0]);
      rates[1] = x[0] * (rho - x[2]) - x[1];
      rates[2] = x[0] * x[1] - 8.0 / 3 * x[2];
    }
  }

  /** x' = (a x1 + t, x0 x1), with a tangent and no adjoint. */
  public static class Swap implements DiscreteModel, Tangent {
    private final double a;

    public Swap(Parameters parameters) {
      a = parameters.number("a");
    }

    @Override
    public int dimension() {
      return 2;
    }

    @Override
    public void next(double[] x, double time, double[] next) {
      if (x[0] == 13) {
        throw new IllegalStateException("unlucky");
      }
      next[0] += a * x[1] + time;
      next[1] += x[0] * x[1];
    }

    @Override
    public void tangent(double[] x, double time, double[] d, double[] result) {
      result[0] = a * d[1];
      result[1] = x[1] * d[0] + x[0] * d[1];
    }
  }

  private Path file(Class<?> type, String keys) {
    return Cli.write(
        folder.resolve("e.conf"),
        """
        model { type = java, class = "%s", %s }
        prior { mean = 0, variance = 1 }
        twin.cycles = 3
        sensors.all.variance = 1
        methods.enkf { type = enkf, members = 10 }
        """
            .formatted(type.getName(), keys));
  }

  @Test
  void lorenz63GivesTheBuiltInScoresFromAJarAndWithoutDerivatives() throws IOException {
    Path example = Path.of("conf/models/java");
    Path jar =
        Examples.jar(
            folder.resolve("m.jar"), example.resolve("src/main/java/org/example/Lorenz63.java"));
    Path file = example.resolve("lorenz63.conf");
    Duck expected = Examples.builtIn(folder, Examples.SHORT);
    Examples.assertSameScores(
        Cli.run(file, folder.resolve("jar"), Examples.shortWith("model.jar=" + jar.toUri())),
        expected);
    Examples.assertSameScores(
        Cli.run(
            file,
            folder.resolve("bare"),
            Examples.shortWith(
                "model.jar=null",
                "model.parameters.sigma=null",
                "model.class=" + Bare.class.getName())),
        expected);
  }

  @Test
  void aMapMovesEveryLayoutAndTakesAnotherParameter() {
    Dynamics written = Examples.dynamics(file(Swap.class, "parameters.a = 7"));
    Dynamics map = written.withParameter("parameters.a", 2).orElseThrow();
    assertThat(map.withParameter("parameters.b", 1)).isEmpty();
    double[][] members = {{3, 1}, {5, 1}};
    map.stepper(Dynamics.Layout.MEMBERS).integrate(members, 10, 1, 0, 2);
    assertThat(members).isDeepEqualTo(new double[][] {{41, 13}, {300, 12}});
    double[][] rows = {{1, 0}, {0, 1}, {3, 5}};
    map.stepper(Dynamics.Layout.TANGENT).step(rows, 10);
    assertThat(rows).isDeepEqualTo(new double[][] {{0, 2}, {5, 3}, {20, 15}});
    double[] gradient = {1, 10};
    map.adjoint().pullBack(new double[] {3, 5}, 0, gradient);
    assertThat(gradient).containsExactly(50, 32);
    double[][] state = {{3, 5}};
    written.stepper(Dynamics.Layout.STATE).step(state, 0);
    assertThat(state[0]).containsExactly(35, 15);
  }

  @Test
  void anAdjointByDifferencesIsThatOfTheBuiltInModel() {
    double[] state = {0, -1.5, 25};
    double[] found = {1, 2, 3};
    double[] wanted = found.clone();
    Examples.dynamics(file(Bare.class, "dt = 0.01"))
        .withParameter("parameters.rho", 20)
        .orElseThrow()
        .adjoint()
        .pullBack(state, 0, found);
    new FieldDynamics(new Lorenz63(10, 20, 8.0 / 3), Integrator.RK4, 0.01)
        .adjoint()
        .pullBack(state, 0, wanted);
    assertThat(found).containsExactly(wanted, within(1e-7));
  }

  @Test
  void anExceptionIsOneLineWithItsPlace() {
    Path file = file(Swap.class, "parameters.a = 1");
    Cli failed =
        Cli.of(
            "run",
            file,
            "--out",
            folder.resolve("out"),
            Cli.flags("prior={mean=[13, 0], variance=0}", "twin.model={type=linear, dimension=2}"));
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err().lines().filter(line -> line.startsWith("spindrift:")))
        .singleElement()
        .asString()
        .contains(
            "Swap failed for member 0 in cycle 1",
            "IllegalStateException: unlucky (JavaModelTest.java:");
    assertThat(failed.err()).doesNotContain("\tat ");
    Transition way =
        new Transition(Examples.dynamics(file), 0, 1, 1, 1, Covariance.isotropic(2, 0));
    assertThatThrownBy(
            () ->
                way.advance(
                    new double[][] {{1, 2, 13}, {1, 1, 1}},
                    100,
                    Draws.of(1, 0, 1).stream(Draws.Purpose.MODEL_NOISE, 0)))
        .hasMessageContaining("member 102");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "model.class=no.Such | model.class names no.Such, which is not on the class path",
        "model.class=java.lang.String | must implement one of",
        "model.jar=none.jar | none.jar, which is no file",
        "model.jar=e.conf | not a readable jar",
        "model.parameters.a=null | parameters.a is missing",
        "model.parameters.a=one | parameters.a needs a number, not one",
        "model.parameters.aa=1 | model.parameters.aa is not read by the model's constructor",
        "model.integrator=euler | has no use for a DiscreteModel",
        "model={class=\"org.spindrift.model.external.JavaModelTest$Bare\", parameters.a=null} |"
            + " model.dt is missing"
      })
  void whatIsWrongWithAClassIsRefused(String setting, String message) {
    Cli.of("check", file(Swap.class, "parameters.a = 1"), Cli.flags(setting)).refused(message);
  }

  @Test
  void aResumeAcceptsARebuiltJarAndRefusesAChangedOne() throws IOException {
    String text =
        """
        public class Half implements org.spindrift.api.model.DiscreteModel {
          public int dimension() { return 1; }
          public void next(double[] x, double time, double[] next) { next[0] = x[0] / 2; }
        }
        """;
    Path source = Cli.write(folder.resolve("Half.java"), text);
    Path jar = Examples.jar(folder.resolve("m.jar"), source);
    Path file = file(Swap.class, "class = Half, jar = m.jar");
    Path out = folder.resolve("out");
    Cli.run(file, out);
    Examples.jar(jar, source);
    Cli.run(file, out, "--resume");
    Examples.jar(jar, Cli.write(source, text.replace("/ 2", "/ 3")));
    Cli.of("run", file, "--out", out, "--resume").refused("cannot resume", "jar m.jar has changed");
    assertThat(new Duck(out).manifest().getString("status")).isEqualTo("complete");
  }
}
