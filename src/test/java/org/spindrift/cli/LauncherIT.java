package org.spindrift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Child;
import org.spindrift.Cli;
import org.spindrift.Duck;

class LauncherIT {
  private static final Path LAUNCHER = Child.inProject("submit/spindrift");

  @TempDir Path folder;

  @Test
  void runsThroughALinkFromAnyDirectoryWithResultsOnOneStreamAndNoLogOnTheOther() throws Exception {
    Path link = Files.createSymbolicLink(folder.resolve("spindrift"), LAUNCHER);
    Cli run =
        Child.start(folder, Map.of(), link, "run", Child.inProject("conf/nile.conf"))
            .finish()
            .succeeded();
    assertThat(run.out()).startsWith("experiment").contains("-641.585578", "results/nile");
    assertThat(run.err().lines())
        .allMatch(
            line ->
                line.matches(
                    "1 experiment.*|kalman: tasks.*|output.states.*|Spark would only.*|[0-9]+% in"
                        + " .*"));
    Child.start(folder, Map.of(), link, "run", Child.inProject("conf/nile.conf"))
        .finish()
        .refused("already holds a run");
    Child.start(folder, Map.of("SPINDRIFT_MEMORY", "lots"), link, "list")
        .finish()
        .refused("SPINDRIFT_MEMORY");
  }

  @Test
  void theJarReadsEveryFormatAndLoadsNoneOfTheirLibrariesForAText() throws Exception {
    Pattern library =
        Pattern.compile("shaded\\.(fastexcel|aalto|arrow)|files\\.ZipArchive|ZarrFile");
    assertThat(classesLoadedBy("conf/nile.conf"))
        .contains("TextCursor")
        .doesNotContainPattern(library);
    assertThat(classesLoadedBy("src/test/resources/formats/tables.conf")).containsPattern(library);
    assertThat(classesLoadedBy("src/test/resources/formats/grids.conf")).containsPattern(library);
    // Four copies of a table, and two of a field, as formats/make.py wrote them.
    String sum = "select sum(value) from {observations}";
    assertThat(new Duck(folder.resolve("results/tables")).number(sum))
        .isCloseTo(4 * 48.475, within(1e-9));
    assertThat(new Duck(folder.resolve("results/grids")).number(sum)).isEqualTo(2 * 6048);
  }

  private String classesLoadedBy(String experiment) throws Exception {
    Path log = folder.resolve(Path.of(experiment).getFileName() + ".classes");
    Map<String, String> options = Map.of("SPINDRIFT_JAVA_OPTS", "-Xlog:class+load:file=" + log);
    Child.start(folder, options, LAUNCHER, "run", Child.inProject(experiment)).finish().succeeded();
    return Files.readString(log);
  }

  @Test
  void aMasterIsReachedThroughTheUsersSparkWithArgumentsAsTyped() throws Exception {
    Path submit =
        Cli.write(folder.resolve("spark/bin/spark-submit"), "#!/bin/sh\nprintf '%s\\n' \"$@\"\n");
    assertThat(submit.toFile().setExecutable(true)).isTrue();
    Map<String, String> environment =
        Map.of(
            "SPARK_HOME",
            folder.resolve("spark").toString(),
            "SPINDRIFT_JAVA_OPTS",
            "-Dspark.executor.memory=4g");
    Cli run =
        Child.start(folder, environment, LAUNCHER, "run", "a $(b) *.conf", "--master", "yarn")
            .finish()
            .succeeded();
    assertThat(run.out().lines())
        .containsExactly(
            "--master",
            "yarn",
            "--conf",
            "spark.executor.memory=4g",
            Path.of("target/spindrift.jar").toRealPath().toString(),
            "run",
            "a $(b) *.conf",
            "--master",
            "yarn");
  }

  @Test
  void aStudyKilledTwiceIsResumedToTheSameBits() throws Exception {
    String[] settings = {"--resume", "twin={trajectories=10, cycles=60}", "checkpoint.cycles=5"};
    Path file = Child.inProject("conf/lorenz63.conf");
    for (int receipt : new int[] {3, 9}) {
      Child run =
          Child.start(folder, Map.of(), LAUNCHER, "run", file, "--out", "out", Cli.flags(settings));
      run.await(
          () ->
              folder
                  .resolve("out/_checkpoint/1/ledger/%012d".formatted(receipt))
                  .toFile()
                  .exists());
      run.process().destroyForcibly().waitFor();
    }
    Cli.run(file, folder.resolve("out"), settings)
        .assertSameAs(Cli.run(file, folder.resolve("whole"), settings[1]));
  }

  @Test
  void aBuildThatCannotTakeItsLockSaysSo() throws Exception {
    Path scripts = Files.createDirectory(folder.resolve("submit"));
    for (String name : new String[] {"spindrift", "build.sh"}) {
      Files.copy(LAUNCHER.resolveSibling(name), scripts.resolve(name));
    }
    Path ln = Cli.write(folder.resolve("bin/ln"), "#!/bin/sh\nexit 1\n");
    assertThat(ln.toFile().setExecutable(true)).isTrue();
    Map<String, String> path = Map.of("PATH", ln.getParent() + ":" + System.getenv("PATH"));

    Cli run = Child.start(folder, path, "bash", scripts.resolve("spindrift"), "list").finish();

    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("cannot make the link");
  }
}
