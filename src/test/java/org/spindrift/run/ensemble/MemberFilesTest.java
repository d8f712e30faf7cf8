package org.spindrift.run.ensemble;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.FaultyFileSystem;
import org.spindrift.io.grid.Samples;

/** Runs on the shipped sample, and on the files of src/test/resources/members. */
class MemberFilesTest {
  private static final Path SAMPLE = Path.of("data-samples/offline");
  private static final Path STORAGES = Path.of("src/test/resources/members").toAbsolutePath();
  private static final String COMMON =
      """
      time-unit = 1 day
      model { type = none, geometry { type = grid, file = ${first}, variables = [temp] } }
      sensors.surface { file = surface.csv, latitude = lat, longitude = lon, columns = [temp], field = temp, variance = 0.09 }
      output.ensemble = true
      """;
  private static final String LETKF =
      "methods.letkf { type = letkf, localization.half-width = 25 }\n";

  @TempDir Path folder;
  private Path experiment;
  private Path out;

  @BeforeEach
  void copySample() throws IOException {
    out = folder.resolve("out");
    Files.copy(SAMPLE.resolve("surface.csv"), folder.resolve("surface.csv"));
    for (int k = 8; k <= 11; k++) {
      put(SAMPLE.resolve("ensemble/mem0" + (k - 7) + ".nc"), "in/m" + k + ".nc");
    }
    describe("in/m8.nc", "prior.ensemble.file = \"in/m*.nc\"\n" + LETKF);
  }

  private void describe(Object first, String keys) {
    experiment =
        Cli.write(
            folder.resolve("case.conf"), COMMON.replace("${first}", "\"" + first + "\"") + keys);
  }

  private void put(Path source, String name) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.copy(source, folder.resolve(name), StandardCopyOption.REPLACE_EXISTING);
  }

  private Cli run(String... settings) {
    return Cli.of("run", experiment, "--out", out, Cli.flags(settings));
  }

  private Cli check(String... settings) {
    return Cli.of("check", experiment, Cli.flags(settings));
  }

  private Path written(String name) {
    return out.resolve("ensemble").resolve(name);
  }

  private static double[] values(Path file, String variable) {
    return Samples.open(file, variable).frame(0);
  }

  @Test
  void eachFileHoldsItsOwnAnalysedMemberAndKeepsItsOtherVariables() {
    Duck result = Cli.run(experiment, out, "output.members=[1]", "output.states=all");
    assertThat(written("letkf").toFile().list())
        .containsExactlyInAnyOrder("m8.nc", "m9.nc", "m10.nc", "m11.nc");
    for (int member = 0; member < 4; member++) {
      String name = "m" + (member + 8) + ".nc";
      Path input = folder.resolve("in").resolve(name);
      Path output = written("letkf/" + name);
      assertThat(values(output, "salt")).containsExactly(values(input, "salt"));
      assertThat(values(output, "temp")).isNotEqualTo(values(input, "temp"));
      assertThat(
              Arrays.stream(values(output, "temp"))
                  .filter(Double::isFinite)
                  .average()
                  .orElseThrow())
          .isCloseTo(
              result.number(
                  "select avg(value) from {members} where stage = 'analysis' and member = "
                      + member),
              within(1e-6));
    }
  }

  @Test
  void anotherFileSystemGivesTheSameFiles() {
    System.setProperty("spark.hadoop.fs.faulty.impl", FaultyFileSystem.class.getName());
    run().succeeded();
    Cli.of("run", "faulty://" + experiment, "--out", "faulty://" + folder.resolve("far"))
        .succeeded();
    assertThat(folder.resolve("far/ensemble/letkf/m10.nc"))
        .hasSameBinaryContentAs(written("letkf/m10.nc"));
  }

  @Test
  void aFaultyMemberIsNamedBeforeAnyWork() throws IOException {
    check("prior.ensemble.file=[\"in/m8.nc\", \"in/m7.nc\"]").refused("no file", "m7.nc");
    byte[] whole = Files.readAllBytes(folder.resolve("in/m10.nc"));
    Files.write(folder.resolve("in/m10.nc"), Arrays.copyOf(whole, whole.length - 100));
    check().refused("m10.nc", "cut short");
    put(STORAGES.resolve("plain.nc"), "in/m10.nc");
    check().refused("m10.nc", "5 rows and 6 columns");

    // The surface's last cell is wet, and its first is land.
    double[] temp = values(SAMPLE.resolve("ensemble/mem03.nc"), "temp");
    int wet =
        new String(whole, ISO_8859_1)
                .indexOf(
                    new String(
                        ByteBuffer.allocate(8)
                            .putFloat((float) temp[318])
                            .putFloat((float) temp[319])
                            .array(),
                        ISO_8859_1))
            + 4;
    Files.write(
        folder.resolve("in/m10.nc"),
        ByteBuffer.wrap(whole.clone()).putFloat(wet, Float.POSITIVE_INFINITY).array());
    run().refused("m10.nc", "not finite", "latitude -18.5000");
    Files.write(
        folder.resolve("in/m10.nc"),
        ByteBuffer.wrap(whole.clone()).putFloat(wet - 4 * 319, 20).array());
    run().refused("different masks", "m10.nc");
    assertThat(out).doesNotExist();
  }

  @Test
  void gapsAndCopiesAreWarnedOf() throws IOException {
    put(folder.resolve("in/m9.nc"), "in/m13.nc");
    Cli checked = check().succeeded();
    assertThat((checked.out() + checked.err()).replaceAll("\\s+", " "))
        .contains("without m12.nc", "m13.nc is identical to");
  }

  @Test
  void whatHasNoFilesToCopyIsRefused() {
    check("methods.letkf.members=3").refused("members", "must be the 4");
    check("prior.variance=1").refused("prior.variance", "prior.ensemble");
    describe("in/m8.nc", "prior { mean = 20, variance = 1 }\nmethods.letkf.members = 4\n" + LETKF);
    check().refused("output.ensemble", "prior.ensemble.file");
  }

  @Test
  void inputsInTheResultAreNeverWrittenOver() throws IOException {
    run().succeeded();
    byte[] before = Files.readAllBytes(written("letkf/m8.nc"));
    Files.createSymbolicLink(folder.resolve("link"), written("letkf"));
    for (String inputs : List.of("out/ensemble/letkf", "link")) {
      run("--overwrite", "prior.ensemble.file=" + inputs).refused("never written over");
    }
    assertThat(written("letkf/m8.nc")).hasBinaryContent(before);
  }

  @Test
  void resumingWritesWhatIsGoneOrOutOfDate() throws IOException {
    run().succeeded();
    byte[] first = Files.readAllBytes(written("letkf/m8.nc"));
    assertThat(run("--resume").succeeded().err()).doesNotContain("starts again");
    Files.delete(written("letkf/m8.nc"));
    run("--resume").succeeded();
    assertThat(written("letkf/m8.nc")).hasBinaryContent(first);
    put(SAMPLE.resolve("ensemble/mem09.nc"), "in/m11.nc");
    run("--resume").succeeded();
    assertThat(Files.readAllBytes(written("letkf/m8.nc"))).isNotEqualTo(first);
  }

  @Test
  void overwritingRemovesOnlyTheEarlierMembers() throws IOException {
    run().succeeded();
    Cli.write(written("letkf/notes.txt"), "mine");
    Files.delete(folder.resolve("in/m11.nc"));
    run("--overwrite").succeeded();
    assertThat(written("letkf").toFile().list())
        .containsExactlyInAnyOrder("m8.nc", "m9.nc", "m10.nc", "notes.txt");
  }

  @Test
  void membersOfOneNameKeepTheirFoldersAndASweepNumbersItsMethods() throws IOException {
    for (int k = 8; k <= 10; k++) {
      put(folder.resolve("in/m" + k + ".nc"), "runs/" + k + "/restart.nc");
    }
    describe(
        "in/m8.nc",
        "prior.ensemble.file = \"runs/*/restart.nc\"\n"
            + "sweep { \"sensors.surface.variance\" = [1, 2] }\n"
            + LETKF);
    run().succeeded();
    assertThat(written("letkf-0/10/restart.nc")).exists();
    assertThat(written("letkf-1/8/restart.nc")).exists();
  }

  @Test
  void aMemberDimensionGivesOneFileWithTheSameBytesInBothExecutions() {
    Cli.write(folder.resolve("surface.csv"), "time,lat,lon,temp\n2020-01-10,52,180,1e5\n");
    Path input = STORAGES.resolve("packed.nc");
    describe(input, "prior.ensemble.file = \"" + input + "\"\n" + LETKF);
    Cli local = run().succeeded();
    assertThat((local.out() + local.err()).replaceAll("\\s+", " "))
        .contains("of the analysed values", "clipped");
    Path other = folder.resolve("other");
    Cli.run(experiment, other, "execution=distributed", "partitions=2");
    assertThat(other.resolve("ensemble/letkf/packed.nc"))
        .hasSameBinaryContentAs(written("letkf/packed.nc"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "= \"in/m9.nc\"",
        "{ file = \"in/m9.nc\" }",
        "{ file = \"in/m9.nc\", variable = temp }"
      })
  void enoiWritesOneFileUnderTheNameOfItsBackground(String mean) {
    describe(
        "in/m8.nc",
        "prior.mean "
            + mean
            + "\nmethods.oi { type = enoi, static.file = in, localization.half-width = 25 }");
    run().succeeded();
    assertThat(written("oi").toFile().list()).containsExactly("m9.nc");
    assertThat(values(written("oi/m9.nc"), "temp"))
        .isNotEqualTo(values(folder.resolve("in/m9.nc"), "temp"));
  }
}
