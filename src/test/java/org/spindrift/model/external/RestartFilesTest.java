package org.spindrift.model.external;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.Dynamics;
import org.spindrift.model.ModelException;

class RestartFilesTest {
  private static final Path SAMPLE = Path.of("data-samples/offline/ensemble").toAbsolutePath();
  private static final int MEMBERS = 3;

  /** Logs its call and runs the shipped relax.py, but does what its mood says to member 2. */
  private static final String MOODY =
      """
      import os, struct, sys, time
      sys.dont_write_bytecode = True
      import relax
      mood = sys.argv.pop(1)
      path, member, start, end, days, steps = (
          os.environ["SPINDRIFT_" + name] for name in "FILE MEMBER START END INTERVAL STEPS".split())
      with open("calls", "a") as log:
          print(member, os.path.basename(path), start, end, steps, file=log)
      with open("arguments", "w") as log:
          print("|".join(sys.argv[1:]).replace(path, "PATH"), end="", file=log)
      sys.argv[1:] = path, start, days
      relax.main()
      if member == "2":
          print("last words", file=sys.stdout if mood == "quiet" else sys.stderr, flush=True)
          if mood == "flaky" and not os.path.exists("failed" + start):
              open("failed" + start, "w").close()
              sys.exit(1)
          if mood in ("crash", "quiet"): sys.exit(3)
          if mood == "hang": time.sleep(600)
          if mood == "remove": os.remove(path)
          if mood == "cut": os.truncate(path, 3000)
          if mood in ("nan", "flood"):
              with open(path, "r+b") as file:
                  position, count, fill = relax.find_floats(file, b"temp")
                  file.seek(position)
                  values = struct.unpack(">%df" % count, file.read(4 * count))
                  file.seek(position + 4 * [x == fill for x in values].index(mood == "flood"))
                  file.write(struct.pack(">f", 20 if mood == "flood" else float("nan")))
      """;

  @TempDir Path folder;

  /** The readings are so poor that each analysis is its forecast. */
  private Path moody(String mood) throws IOException {
    Examples.assumeInstalled("python3");
    Cli.write(folder.resolve("moody.py"), MOODY);
    Files.copy(Path.of("conf/offline/relax.py"), folder.resolve("relax.py"));
    for (int k = 1; k <= MEMBERS; k++) {
      Files.copy(SAMPLE.resolve("mem0" + k + ".nc"), folder.resolve("m " + k + ".nc"));
    }
    Cli.write(folder.resolve("y.csv"), "time,y\n0,20\n0.3,20\n2.3,20\n");
    return Cli.write(
        folder.resolve("e.conf"),
        """
        model {
          type = external, exchange = files, command = [python3, moody.py, %s], dt = 0.1
          scratch = scratch
          geometry { type = grid, file = "m 1.nc", variables = [temp, salt] }
        }
        prior.ensemble.file = "m *.nc"
        sensors.y { file = y.csv, components = [0], variance = 1e24 }
        methods.etkf.type = etkf
        output.ensemble = true
        """
            .formatted(mood));
  }

  private List<String> calls() throws IOException {
    return Files.readAllLines(folder.resolve("calls"));
  }

  @AfterEach
  void noScratchFileIsLeft() {
    if (Files.exists(folder.resolve("scratch"))) {
      assertThat(folder.resolve("scratch")).isEmptyDirectory();
    }
  }

  private static FloatBuffer words(Path file) throws IOException {
    return ByteBuffer.wrap(Files.readAllBytes(file)).asFloatBuffer();
  }

  /** Half of the state is temperatures, and nothing else in a file may change. */
  private void assertRelaxedFor(double days, Path file) throws IOException {
    for (int k = 1; k <= MEMBERS; k++) {
      FloatBuffer before = words(SAMPLE.resolve("mem0" + k + ".nc"));
      FloatBuffer after = words(folder.resolve("out/ensemble/etkf/m " + k + ".nc"));
      assertThat(words(folder.resolve("m " + k + ".nc"))).isEqualTo(before);
      int[] changed =
          IntStream.range(0, before.limit())
              .filter(i -> Float.compare(before.get(i), after.get(i)) != 0)
              .toArray();
      assertThat(changed).hasSize(Examples.dynamics(file).dimension() / 2);
      for (int i : changed) {
        assertThat((double) after.get(i))
            .isCloseTo(15 + Math.exp(-days / 20) * (before.get(i) - 15), within(4e-6));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"execution=tasks", "execution=distributed", "model.bounds.lower=-100"})
  void eachMemberIsOneCallACycleOnItsOwnFile(String setting) throws IOException {
    Path file = moody("calm");
    Cli.run(file, folder.resolve("out"), setting);
    assertRelaxedFor(2.3, file);
    assertThat(calls())
        .containsExactlyInAnyOrder(
            "0 m 1.nc 0 0.3 3",
            "1 m 2.nc 0 0.3 3",
            "2 m 3.nc 0 0.3 3",
            "0 m 1.nc 0.3 2.3 20",
            "1 m 2.nc 0.3 2.3 20",
            "2 m 3.nc 0.3 2.3 20");
    assertThat(folder.resolve("arguments")).hasContent("PATH|0.3|2");
  }

  @Test
  void theShippedExampleForecastsBetterThanAModelThatStandsStill() {
    Examples.assumeInstalled("python3");
    String example = "conf/offline/cycling.conf";
    String query = "select avg(forecast_rmse) from {fits} where cycle = 4";
    Duck moving = Cli.run(example, folder.resolve("moving"));
    Duck still = Cli.run(example, folder.resolve("still"), "model.command=[\"true\"]");
    assertThat(moving.number(query)).isLessThan(still.number(query));
  }

  @Test
  void aCommandThatLeavesItsFileUntouchedIsWarnedOfOnce() throws IOException {
    Dynamics dynamics = Examples.dynamics(moody("calm"), "model.command=[\"true\"]");
    PrintStream usual = System.err;
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    System.setErr(new PrintStream(said, true, UTF_8));
    try {
      assertThat(advance(dynamics, 0)).containsOnly(20).isEqualTo(advance(dynamics, 1));
    } finally {
      System.setErr(usual);
    }
    assertThat(said.toString(UTF_8)).containsOnlyOnce("left its restart file untouched");
  }

  @Test
  void aRetryStartsFromAFreshCopy() throws IOException {
    Path file = moody("flaky");
    Cli.run(file, folder.resolve("out"));
    assertRelaxedFor(2.3, file);
    assertThat(calls()).hasSize(2 * MEMBERS + 2);
  }

  private static double[] advance(Dynamics dynamics, int member) {
    double[][] state = {Vectors.filled(dynamics.dimension(), 20)};
    dynamics.stepper(Dynamics.Layout.STATE).fromMember(member).step(state, 1);
    return state[0];
  }

  @Test
  void placeholdersAreFilledAndOtherTextStaysText() throws IOException {
    String words = "\"-f={file}\", \"{member}:{parameters.air}\", \"$HOME; ${file} {print}\"";
    advance(Examples.dynamics(moody("calm, " + words), "model.parameters.air=1.5"), 1);
    assertThat(folder.resolve("arguments")).hasContent("-f=PATH|1:1.5|$HOME; ${file} {print}");
  }

  @Test
  void withoutAnEnsembleTheGeometrysFileIsCopied() throws IOException {
    Dynamics dynamics =
        Examples.dynamics(
            moody("calm"),
            "prior={ensemble=null, mean=20, variance=1}",
            "methods.etkf.members=4",
            "output.ensemble=false");
    double relaxed = (float) (15 + 5 * Math.exp(-((RestartDynamics) dynamics).interval() / 20));
    assertThat(advance(dynamics, 3)).containsOnly(20, relaxed);
    assertThat(calls()).singleElement().asString().startsWith("3 m 1.nc 1 ");
  }

  @ParameterizedTest
  @CsvSource({
    "quiet, 600, its output ends: last words",
    "hang, 3, did not end within model.timeout",
    "remove, 600, removed its restart file",
    "cut, 600, left a restart file that cannot be used",
    "nan, 600, not finite",
    "flood, 600, another mask"
  })
  void aFailedCallIsExplained(String mood, int timeout, String message) throws IOException {
    Dynamics dynamics =
        Examples.dynamics(moody(mood), "model.retries=0", "model.timeout=" + timeout);
    assertThatThrownBy(() -> advance(dynamics, 2))
        .isInstanceOf(ModelException.class)
        .hasMessageContainingAll(message, "m 3.nc", "last words");
  }

  @ParameterizedTest
  @ValueSource(strings = {"tasks", "distributed"})
  void theLastFailureEndsTheRunWithMemberCycleStatusAndStandardError(String execution)
      throws IOException {
    Cli failed =
        Cli.of(
            "run",
            moody("crash"),
            "--out",
            folder.resolve("out"),
            Cli.flags("execution=" + execution));
    assertThat(failed.status()).isEqualTo(1);
    assertThat(failed.err()).contains("exited with status 3 for member 2 in cycle 2", "last words");
    assertThat(calls()).filteredOn(call -> call.startsWith("2 ")).hasSize(3);
  }

  @Test
  void checkCallsNothingAndRefusesWhatCannotWork() throws IOException {
    Path file = moody("calm");
    Cli.of("check", file).succeeded();
    Map.of(
            "model.geometry=null", "needs a state that is read from a file",
            "model.exchange=file", "did you mean",
            "model.exchange=text", "is only for exchange = files",
            "model.noise-at=step", "one call takes all the steps",
            "model.derivatives=finite-differences", "cannot be taken through restart files",
            "model.retries=-1", "a whole number")
        .forEach((setting, message) -> Cli.of("check", file, Cli.flags(setting)).refused(message));
    assertThat(folder.resolve("calls")).doesNotExist();
  }

  @Test
  void aFieldThatTheStateLeavesOutIsNamedInAWarning() {
    String file = "conf/offline/cycling.conf";

    assertThat(Cli.of("check", file).succeeded().out()).doesNotContain("leaves out");
    assertThat(
            Cli.of("check", file, Cli.flags("model.geometry.variables=[temp]")).succeeded().out())
        .contains("model.geometry.variables leaves out 'salt'");
  }
}
