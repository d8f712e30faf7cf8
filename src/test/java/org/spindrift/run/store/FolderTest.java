package org.spindrift.run.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.FaultyFileSystem;
import org.spindrift.io.files.FolderLock;
import org.spindrift.io.files.Location;

/** Nothing is lost: not to a second run, not to an overwrite, and not to a failing disk. */
class FolderTest {
  private static final String NILE = "conf/nile.conf";

  @TempDir Path folder;

  @BeforeAll
  static void offerTheFaultyDisk() {
    System.setProperty("spark.hadoop.fs.faulty.impl", FaultyFileSystem.class.getName());
  }

  @Test
  void aResultIsReplacedOnlyOnRequestAndTheUsersFilesStay() {
    Duck result = Cli.run(NILE, folder, "bound=true");
    Cli.write(folder.resolve("notes.txt"), "mine");
    Cli.write(folder.resolve("states/notes.txt"), "mine");
    Cli.of("run", NILE, "--out", folder).refused("already holds a run", "--overwrite");
    Cli.run(
        NILE, folder, "--overwrite", "methods={}", "methods.other.type=ekf", "output.states=none");
    assertThat(result.column("select distinct method from {cycles}")).containsExactly("other");
    assertThat(folder.resolve("bound")).doesNotExist();
    assertThat(folder.resolve("notes.txt")).hasContent("mine");
    assertThat(folder.resolve("states").toFile().list()).containsExactly("notes.txt");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--overwrite", "--resume"})
  void aFolderThatSpindriftDidNotWriteIsLeftAlone(String flag) {
    Cli.write(folder.resolve("manifest.json"), "{\"format_version\": 1, \"status\": \"complete\"}");
    Cli.of("run", NILE, "--out", folder, flag).refused("did not write");
    assertThat(folder.toFile().list()).containsExactly("manifest.json");
  }

  @Test
  void twoRunsCannotWriteOneFolder() {
    Cli.run(NILE, folder);
    Location location = Location.of(folder.toString());
    try (FolderLock held = FolderLock.take(location.child("_checkpoint"), location)) {
      Cli.of("run", NILE, "--out", folder, "--overwrite").refused("in use by another run");
      held.confirm();
    }
    Cli.run(NILE, folder, "--overwrite");
  }

  @Test
  void aFolderThatCannotBeMadeIsRefused() {
    Path file = Cli.write(folder.resolve("file"), "");
    Cli.of("run", NILE, "--out", file).refused("is a file");
    Cli.of("run", NILE, "--out", file.resolve("out"))
        .refused("cannot create", "a folder that can be written");
  }

  @ParameterizedTest
  @ValueSource(strings = {".*/cycles-.*", ".*/blocks-.*", ".*/summary-.*"})
  void aFullDiskIsNamedLeavesNoCompleteManifestAndCanBeResumed(String files) {
    Path out = folder.resolve("out");
    Cli.write(folder.resolve("fault"), "full:" + files);
    String often = "--set=checkpoint.cycles=60";
    Cli failed = Cli.of("run", NILE, "--out", "faulty://" + out, often);
    assertThat(failed.status()).isOne();
    assertThat(failed.err())
        .contains("cannot write", "No space left on device", "--resume")
        .doesNotContain("\tat ");
    assertThat(new Duck(out).manifest().getString("status")).isEqualTo("failed");
    Cli.of("show", out).refused("has not finished");
    Cli.write(folder.resolve("fault"), "");
    Cli.of("run", NILE, "--out", "faulty://" + out, "--resume", often).succeeded();
    new Duck(out).assertSameAs(Cli.run(NILE, folder.resolve("clean")));
  }

  @Test
  void anOverwriteThatFailsLeavesTheEarlierResultWhole() {
    Duck earlier = Cli.run(NILE, folder.resolve("out"));
    Cli.write(folder.resolve("fault"), "full:.*/summary-.*");
    assertThat(
            Cli.of(
                    "run",
                    NILE,
                    "--out",
                    "faulty://" + earlier.folder(),
                    "--overwrite",
                    "--set",
                    "model.noise=1")
                .status())
        .isOne();
    earlier.assertSameAs(Cli.run(NILE, folder.resolve("clean")));
  }

  @Test
  void aResultOfALaterFormatIsRefusedByName() throws IOException {
    Cli.run(NILE, folder);
    Path manifest = folder.resolve("manifest.json");
    Files.writeString(
        manifest,
        Files.readString(manifest).replace("\"format_version\" : 2", "\"format_version\" : 3"));
    Cli.of("show", folder).refused("format version 3");
    Cli.of("run", NILE, "--out", folder, "--overwrite").refused("format version 3");
  }

  @Test
  void oddCharactersInAPathAreNoTrouble() throws IOException {
    Path odd = folder.resolve("a b:c%20*[é]#?");
    Files.copy(Path.of("data-samples/nile.csv"), Files.createDirectories(odd).resolve("x: 1.csv"));
    Path file =
        Cli.write(
            odd.resolve("e.conf"),
            Files.readString(Path.of(NILE)).replace("../data-samples/nile.csv", "x: 1.csv"));
    assertThat(Cli.of("run", file, "--out", odd.resolve("out")).succeeded().out())
        .contains("-641.585578");
    assertThat(odd.resolve("out/manifest.json")).exists();
  }
}
