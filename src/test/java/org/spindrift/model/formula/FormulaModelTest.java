package org.spindrift.model.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Child;
import org.spindrift.Cli;
import org.spindrift.experiment.ExperimentFolder;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.random.Draws;
import org.spindrift.model.Dynamics;
import org.spindrift.model.Model;

class FormulaModelTest {
  private static final String MAP =
      """
      model {
        type = formula
        states = [s, i]
        parameters { a = 0.5, w = [2, 3] }
        definitions { met = "a * s * i" }
        next { s = "s - met + t", i = "met * w[1]" }
      }
      prior { mean = [1, 2], variance = 1 }
      twin { cycles = 3 }
      sensors.all { variance = 1 }
      methods.ekf { type = ekf }
      """;

  @TempDir Path folder;

  private static Path conf(String name) {
    return Child.inProject("conf/" + name + ".conf");
  }

  @ParameterizedTest
  @CsvSource({
    "lorenz63, euler, sigma, sigma",
    "lorenz63, rk4, rho, rho",
    "lorenz96, euler, forcing, F",
    "lorenz96, rk4, forcing, F"
  })
  void everyLayoutMovesAsTheBuiltInModelDoes(
      String name, String integrator, String key, String own) {
    String setting = "model.integrator=" + integrator;
    Dynamics builtIn =
        ExperimentFolder.read(conf(name), setting)
            .problem()
            .typical()
            .dynamics()
            .withParameter(key, 9)
            .orElseThrow();
    Dynamics formula =
        ExperimentFolder.read(conf(name + "-formula"), setting)
            .problem()
            .typical()
            .dynamics()
            .withParameter("parameters." + own, 9)
            .orElseThrow();
    int n = builtIn.dimension();
    Random random = new Random(1);
    for (Dynamics.Layout layout : Dynamics.Layout.values()) {
      double[][] expected =
          new double
              [layout == Dynamics.Layout.STATE ? 1 : layout == Dynamics.Layout.MEMBERS ? n : n + 1]
              [];
      Arrays.setAll(expected, row -> random.doubles(n).toArray());
      double[][] found = Rows.copy(expected);
      builtIn.stepper(layout).integrate(expected, 0, 1, 0, 19);
      formula.stepper(layout).integrate(found, 0, 1, 0, 19);
      for (int row = 0; row < found.length; row++) {
        assertThat(found[row]).containsExactly(expected[row], within(1e-10));
      }
    }
    double[] state = random.doubles(n).toArray();
    double[] expected = random.doubles(n).toArray();
    double[] found = expected.clone();
    builtIn.adjoint().pullBack(state, 0, expected);
    formula.adjoint().pullBack(state, 0, found);
    assertThat(found).containsExactly(expected, within(1e-13));
  }

  /** Euler's two kernels round differently, and chaos magnifies that, so the run is short. */
  @ParameterizedTest
  @ValueSource(strings = {"rk4", "euler"})
  void lorenz63HasTheBuiltInModelsScoresAndBound(String integrator) {
    String[] settings = {
      "model.integrator=" + integrator,
      "twin={trajectories=3, cycles=12}",
      "sweep={}",
      "methods.ekf.type=ekf"
    };
    String query = "select mse, spread, bound, log_likelihood from {summary} order by method";
    assertThat(
            Cli.run(conf("lorenz63-formula"), folder.resolve("formula"), settings).numbers(query))
        .hasSize(16)
        .containsExactly(
            Cli.run(conf("lorenz63"), folder.resolve("plain"), settings).numbers(query),
            within(1e-6));
  }

  @Test
  void lorenz96IsLocalisedRoundItsRingAndTheSameWhenDistributed() {
    String[] settings = {
      "twin={trajectories=1, cycles=4, burn-in=0}",
      "methods={}",
      "methods.l={type=letkf, members=8, localization.half-width=4}",
      "methods.v={type=4dvar}"
    };
    String query = "select mse from {summary} order by method";
    double[] expected = Cli.run(conf("lorenz96"), folder.resolve("plain"), settings).numbers(query);
    String[] apart =
        Stream.concat(Stream.of(settings), Stream.of("execution=distributed"))
            .toArray(String[]::new);
    assertThat(Cli.run(conf("lorenz96-formula"), folder.resolve("formula"), apart).numbers(query))
        .containsExactly(expected, within(1e-9));
  }

  @Test
  void aMapTakesAllItsValuesFromTheStateBefore() {
    Dynamics map = new ExperimentFolder(folder).read(MAP).problem().typical().dynamics();
    double[][] rows = {{1}, {0}, {1, 2}};
    map.stepper(Dynamics.Layout.TANGENT).step(rows, 10);
    assertThat(rows).isDeepEqualTo(new double[][] {{0}, {3}, {10, 3}});
    double[] gradient = {0, 1};
    map.adjoint().pullBack(new double[] {1, 2}, 10, gradient);
    assertThat(gradient).containsExactly(3, 1.5);
  }

  @Test
  void boundsAndUnitsGoByStateName() {
    Model model =
        new ExperimentFolder(folder)
            .read(
                MAP,
                "model.states=[s, \"q[i]\"]",
                "model={points=2, shape=line}",
                "model.definitions={}",
                "model.next={}",
                "model.next={s=\"q[0]\", q=\"q[i] * w[i]\"}",
                "prior.mean=0",
                "model.bounds={lower=0, upper.q=[1, 2]}",
                "model.units.q=mm",
                "methods.ekf.type=enkf")
            .model();
    assertThat(model.bounds().lower()).containsExactly(0, 0, 0);
    assertThat(model.bounds().upper()).containsExactly(Double.POSITIVE_INFINITY, 1, 2);
    assertThat(IntStream.range(0, 3).mapToObj(k -> model.labels().name(k) + model.labels().unit(k)))
        .containsExactly("s", "q[0]mm", "q[1]mm");
    double[] state = {0, 0.75, 0.5};
    model.transition(0, 1).advance(state, Draws.of(1, 0, 0).stream(Draws.Purpose.TRUTH, 0));
    assertThat(state).containsExactly(0.75, 1, 1.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      textBlock =
          """
          model.next.s="s - mett" # model.next.s at character 5: 'mett' is not a known name; did you mean met?
          model.definitions.met="a s" # model.definitions.met at character 3: expected an operator
          model.definitions.spare="b" # model.definitions.spare at character 1
          model.next.s=null # model.next.s is missing
          model.next.r=1 # model.next.r is not a known key
          model.next.s="w[i]" # i has no value in the formula of a state without an index
          model.rates.s=1 # model.next cannot stand beside rates
          model.next=null # model.rates is missing
          model.integrator=rk4 # has no use with next
          model.points=3 # has no use without an indexed state
          model.states=["x[3]"] # and then [i] for an indexed state
          model.states=["x[i]"] & model.points=3 # model.shape is missing
          model.states=[s, t] # formulas already know
          model.states=[] # model.states has 0 components
          model.parameters.s=1 # is already a state
          model.bounds={lower=2, upper.i=1} # is 2 for i, above its upper bound 1
          model.bounds.lower.ss=1 # did you mean s?
          methods.ekf.type=kalman # needs a linear model
          """)
  void aFaultIsNamedByItsKey(String override, String message) {
    new ExperimentFolder(folder).refuses(MAP, override, message);
  }
}
