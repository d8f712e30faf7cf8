package org.spindrift.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;

class SweepTest {
  private static final String FILE =
      """
      model { type = lorenz96, dimension = 12 }
      prior { mean = 8, variance = 1, spin-up = 5 }
      twin { cycles = 60, burn-in = 30 }
      sensors.all.variance = 1
      methods.a { type = etkf, members = 14 }
      methods.b { type = free, members = 5 }
      sweep { "model.dimension" = [8, 12], "methods.a.inflation" = [1.05, 1.6] }
      """;

  @TempDir Path folder;

  private Duck run(String name, String... settings) {
    return Cli.run(Cli.write(folder.resolve("e.conf"), FILE), folder.resolve(name), settings);
  }

  @Test
  void aMethodIsNotRepeatedForAKeyThatItDoesNotUse() {
    Duck result = run("out");
    assertThat(
            result.column(
                "select concat_ws(' ', experiment, method, methods_a_inflation, model_dimension)"
                    + " from {summary}"))
        .containsExactlyInAnyOrder(
            "0 a 1.05 8", "0 b 8", "1 a 1.05 12", "1 b 12", "2 a 1.6 8", "3 a 1.6 12");
    assertThat(result.number("select count(*) from {cycles}")).isEqualTo(6 * 60);
  }

  @Test
  void aKeyThatFollowsASweptOneIsSweptToo() {
    Duck result =
        run(
            "out",
            "sweep={}",
            "sweep.methods.a.members=[10, 20]",
            "methods.b.members=${methods.a.members}");
    assertThat(
            result.numbers(
                "select count(*) from {ranks} where method = 'b' group by experiment order by"
                    + " experiment"))
        .containsExactly(11, 21);
  }

  @Test
  void aPointOfASweepEqualsItsOwnRunAndSetPinsASweptKey() {
    Duck pinned = run("pinned", "model.dimension=12", "methods.a.inflation=1.6");
    assertThat(pinned.numbers("select mse from {summary} where method = 'a'"))
        .containsExactly(run("all").number("select mse from {summary} where experiment = 3"));
  }

  @Test
  void setReplacesAListOfTheSweepHoweverItIsSpelt() {
    Duck result = run("out", "sweep.model.dimension=[5]", "sweep.\"methods.a.inflation\"=null");
    assertThat(result.numbers("select experiment, model_dimension from {summary}"))
        .containsExactly(0, 5, 0, 5);
  }

  @Test
  void theBestSettingIsPrintedForEachMethodAndProblem() {
    String out = Cli.of("show", run("out").folder()).out();
    assertThat(
            out.substring(out.indexOf("Best setting"))
                .lines()
                .skip(2)
                .map(line -> String.join(" ", List.of(line.strip().split(" +")).subList(1, 4))))
        .containsExactlyInAnyOrder("a 1.05 8", "a 1.05 12", "b - 8", "b - 12");
  }

  @Test
  void aDivergedPointIsCountedAndNamedAndTheRestGoOn() {
    Duck result =
        run("out", "sweep={}", "sweep.methods.a.inflation=[1.05, 1e100]", "twin.trajectories=3");
    assertThat(
            result.rows(
                "select diverged, mse is null from {summary} where method = 'a' order by"
                    + " experiment"))
        .containsExactly(List.of(0, false), List.of(3, true));
    assertThat(
            result.rows(
                "select experiment, trajectory, cycle, reason like '%not finite' from {divergences}"
                    + " order by all"))
        .containsExactly(List.of(1, 0, 2, true), List.of(1, 1, 2, true), List.of(1, 2, 2, true));
    assertThat(Cli.of("show", result.folder()).out()).contains("Diverged", "not finite");
  }

  @Test
  void aTruthThatBlowsUpIsNotBlamedOnTheMethod() {
    Duck result = run("out", "sweep={}", "twin.model.forcing=1e300");
    assertThat(result.column("select reason from {divergences}"))
        .hasSize(2)
        .allMatch(reason -> reason.toString().startsWith("the true trajectory"));
  }
}
