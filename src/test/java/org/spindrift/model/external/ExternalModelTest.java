package org.spindrift.model.external;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Child;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.math.kernel.Rows;
import org.spindrift.model.Dynamics;
import org.spindrift.model.FieldDynamics;
import org.spindrift.model.Integrator;
import org.spindrift.model.ModelException;
import org.spindrift.model.builtin.Lorenz63;

class ExternalModelTest {
  private static final String DIFFERENCES = "model.derivatives=finite-differences";

  /** Leaves states as they are, but for doing what its argument says to member 2 at time 1. */
  private static final String MOODY =
      """
      import os, sys, time
      mood = sys.argv[1]
      with open("pids", "a") as pids:
          print(os.getpid(), file=pids)
      print({"new": "spindrift 2", "chatty": "hello"}.get(mood, "spindrift 1"), flush=True)
      for header in sys.stdin:
          _, members, _, _, start, _, _ = header.split()
          for member in range(int(members)):
              line = sys.stdin.readline().strip()
              if (member == 2 or mood == "void" and members != "1") and float(start) == 1:
                  print("noise\\n" * 30000 + "last words", file=sys.stderr, flush=True)
                  if mood == "crash": os._exit(3)
                  if mood == "hang": time.sleep(600)
                  if mood == "short": break
                  line = {"nan": "1 NaN", "void": "1 NaN",
                          "garbled": "1 ****", "long": line + " 7" * 99,
                          "fortran": "1.5D+01\\r\\n-2.5-100"}.get(mood, line)
              print(line, flush=True)
          print("done", flush=True)
      if mood == "deaf": time.sleep(600)
      """;

  @TempDir Path folder;

  private Path moody(String mood) {
    Examples.assumeInstalled("python3");
    Cli.write(folder.resolve("moody.py"), MOODY);
    return Cli.write(
        folder.resolve("e.conf"),
        """
        model { type = external, command = [python3, moody.py, %s], dimension = 2 }
        prior { mean = 0, variance = 1 }
        twin.cycles = 4
        sensors.all.variance = 1
        methods.enkf { type = enkf, members = 5 }
        """
            .formatted(mood));
  }

  private List<String> started() throws IOException {
    return Files.exists(folder.resolve("pids"))
        ? Files.readAllLines(folder.resolve("pids"))
        : List.of();
  }

  @AfterEach
  void noProcessIsLeft() throws IOException {
    assertThat(started())
        .noneMatch(
            pid ->
                ProcessHandle.of(Long.parseLong(pid)).filter(ProcessHandle::isAlive).isPresent());
  }

  @Test
  void lorenz63InPythonGivesTheBuiltInScores() {
    Examples.assumeInstalled("python3");
    Examples.assertSameScores(
        Cli.run(
            "conf/models/python/lorenz63.conf",
            folder.resolve("out"),
            Examples.shortWith(DIFFERENCES)),
        Examples.builtIn(folder, Examples.SHORT));
  }

  @Test
  void lorenz63InFortranGivesTheBuiltInScores() throws Exception {
    Examples.assumeInstalled("gfortran");
    Path example = Child.inProject("conf/models/fortran");
    Child.start(
            folder, Map.of(), "gfortran", "-O2", "-o", "lorenz63", example.resolve("lorenz63.f90"))
        .finish()
        .succeeded();
    Path file = Files.copy(example.resolve("lorenz63.conf"), folder.resolve("e.conf"));
    Examples.assertSameScores(
        Cli.run(file, folder.resolve("out"), Examples.shortWith(DIFFERENCES)),
        Examples.builtIn(folder, Examples.SHORT));
  }

  @Test
  void anotherParameterAndTheAdjointAgreeWithTheBuiltInModel() {
    Examples.assumeInstalled("python3");
    Dynamics program = Examples.dynamics(Path.of("conf/models/python/lorenz63.conf"), DIFFERENCES);
    double[] state = {1, -1.5, 25};
    double[] found = {1, 2, 3};
    double[] wanted = found.clone();
    program.withParameter("parameters.rho", 20).orElseThrow().adjoint().pullBack(state, 0, found);
    UserCode.behind(program).orElseThrow().release();
    new FieldDynamics(new Lorenz63(10, 20, 8.0 / 3), Integrator.RK4, 0.01)
        .adjoint()
        .pullBack(state, 0, wanted);
    assertThat(found).containsExactly(wanted, within(1e-7));
  }

  @Test
  void oneProcessPassesBlocksLargerThanAPipeToTheBitAndIsEndedThoughItStays() throws IOException {
    Dynamics program = Examples.dynamics(moody("deaf"));
    Random random = new Random(1);
    double[][] members = new double[2][20_000];
    Arrays.setAll(members[0], j -> Math.scalb(random.nextGaussian(), random.nextInt(-1000, 1000)));
    double[][] before = Rows.copy(members);
    for (int time = 0; time < 3; time++) {
      program.stepper(Dynamics.Layout.MEMBERS).step(members, time);
    }
    UserCode.behind(program).orElseThrow().release();
    assertThat(members).isDeepEqualTo(before);
    assertThat(started()).hasSize(1);
  }

  @Test
  void fortranExponentsAndBrokenLinesAreRead() {
    Dynamics program = Examples.dynamics(moody("fortran"));
    double[][] members = new double[2][3];
    program.stepper(Dynamics.Layout.MEMBERS).step(members, 1);
    UserCode.behind(program).orElseThrow().release();
    assertThat(members).isDeepEqualTo(new double[][] {{0, 0, 15}, {0, 0, -2.5e-100}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "short | said done after 4 of 10 numbers for member 2",
        "garbled | wrote '****' in place of a number for member 2",
        "long | wrote '7' in place of done",
        "new | asked for protocol version '2'",
        "chatty | began with 'hello'"
      })
  void aBadReplyIsExplained(String mood, String message) {
    Dynamics.Stepper stepper = Examples.dynamics(moody(mood)).stepper(Dynamics.Layout.MEMBERS);
    assertThatThrownBy(() -> stepper.step(new double[2][5], 1))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "crash, tasks, 600, exited with status 3",
    "crash, distributed, 600, exited with status 3",
    "hang, tasks, 4, hung"
  })
  void aCrashOrAHangFailsTheCommandWithMemberCycleAndStandardError(
      String mood, String execution, int timeout, String message) {
    Cli failed =
        Cli.of(
            "run",
            moody(mood),
            "--out",
            folder.resolve("out"),
            Cli.flags("execution=" + execution, "model.timeout=" + timeout));
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err().lines().filter(line -> line.startsWith("spindrift:")))
        .singleElement()
        .asString()
        .contains(message, "for member 2 in cycle 2")
        .endsWith("noise | last words");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tasks", "distributed"})
  void nanForEveryMemberEndsOnlyItsOwnRun(String execution) {
    Duck result =
        Cli.run(
            moody("void"),
            folder.resolve("out"),
            "execution=" + execution,
            "methods.last.type=persistence");
    assertThat(result.numbers("select diverged from {summary} order by method"))
        .containsExactly(1, 0);
    assertThat(result.rows("select * from {divergences}").toString())
        .contains("NaN or infinity in component 1 for member 0 in cycle 2", "last words");
  }

  @Test
  void nanForOneMemberLosesOnlyThatMember() {
    Duck result =
        Cli.run(
            moody("nan"),
            folder.resolve("out"),
            "methods.particle={type=particle, members=50}",
            "model.noise=0.1",
            "twin.interval=3");
    assertThat(result.rows("select method, cycle, outcome, count from {losses} order by method"))
        .containsExactly(List.of("enkf", 1, "replaced", 1), List.of("particle", 1, "no-weight", 1));
    assertThat(result.number("select count(rmse) from {summary}")).isEqualTo(2);
  }

  @Test
  void checkStartsNothingAndRefusesWhatCannotWork() throws IOException {
    Path file = moody("calm");
    Cli.of("check", file, "--set=prior.spin-up=3").succeeded();
    Map.of(
            "methods.enkf={type=ekf, members=null}", "needs the model's derivatives",
            "model.command=python3 moody.py", "there is no shell",
            "model.command=[\"./moody.py\"]", "chmod +x",
            "model.command=[moody.py]", "write ./moody.py",
            "model.command=[]", "needs a program",
            "model.dimension=null", "model.dimension is missing",
            "model.parameters.\"a b\"=1", "is no name for a program")
        .forEach((setting, message) -> Cli.of("check", file, Cli.flags(setting)).refused(message));
    assertThat(started()).isEmpty();
  }

  @Test
  void aResumeRefusesAChangedProgram() {
    Path file = moody("calm");
    Cli.run(file, folder.resolve("out"));
    Cli.write(folder.resolve("moody.py"), MOODY + "pass\n");
    Cli.of("run", file, "--out", folder.resolve("out"), "--resume")
        .refused("cannot resume", "file moody.py has changed");
  }
}
