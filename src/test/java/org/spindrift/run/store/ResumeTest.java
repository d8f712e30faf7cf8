package org.spindrift.run.store;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.FaultyFileSystem;

class ResumeTest {
  private static final String SERIES =
      """
      model { type = linear, transition = 0.9, noise = 1 }
      prior { mean = 0, variance = 1 }
      sensors.s { file = y.csv, variance = 1 }
      methods { kalman.type = kalman, enkf.type = enkf, pf { type = particle, members = 600, proposal = optimal } }
      methods.etkf { type = etkf, adaptive-inflation = true }
      bound = true
      """;

  @TempDir Path folder;
  private Path file;
  private Path out;

  @BeforeEach
  void writeTheExperiment() {
    file = Cli.write(folder.resolve("e.conf"), SERIES);
    out = folder.resolve("out");
    writeRows(5);
  }

  private void writeRows(int count) {
    Cli.write(
        folder.resolve("y.csv"),
        IntStream.range(0, count)
            .mapToObj(t -> t + "," + 3 * Math.sin(t))
            .collect(joining("\n", "time,y\n", "\n")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tasks", "distributed"})
  void appendedRowsAreAssimilatedAloneAndGiveTheBitsOfOneRun(String execution) {
    List<String> before = Cli.run(file, out).manifest().getStringList("tables.cycles");
    writeRows(9);
    Duck resumed = Cli.run(file, out, "--resume", "execution=" + execution, "partitions=3");
    resumed.assertSameAs(Cli.run(file, folder.resolve("whole")));
    assertThat(
            resumed.column(
                "select distinct parse_filename(filename) from read_parquet({cycles}, filename ="
                    + " true) where cycle <= 5"))
        .containsExactlyInAnyOrderElementsOf(before);
  }

  @Test
  void aSweepSkipsWhatItHadFinished() {
    System.setProperty("spark.hadoop.fs.faulty.impl", FaultyFileSystem.class.getName());
    List<String> flags = Cli.flags("sweep.seed=[1, 2, 3]", "checkpoint.cycles=2");
    Cli.write(folder.resolve("fault"), "full:.*/cycles-part-0+-0+-0+5-.*");
    assertThat(Cli.of("run", file, "--out", "faulty://" + out, flags).status()).isOne();
    // Doing the first four cycles again would now fail.
    Cli.write(folder.resolve("fault"), "full:.*/cycles-part-[0-9]+-0+-0+[13]-.*");
    Cli.of("run", file, "--out", "faulty://" + out, "--resume", flags).succeeded();
    new Duck(out).assertSameAs(Cli.run(file, folder.resolve("whole"), "sweep.seed=[1, 2, 3]"));
    assertThat(out.resolve("_checkpoint/1/state").toFile().list())
        .as("three checkpoints of each run")
        .hasSize(3 * 4 * 3);
    assertThat(out.resolve("_checkpoint/1/pending")).doesNotExist();
  }

  @Test
  void aKillWhileTheTablesAreMovedIntoPlaceIsMended() throws IOException {
    Duck result = Cli.run(file, out);
    String name = result.manifest().getStringList("tables.cycles").get(0);
    Files.move(
        out.resolve("cycles").resolve(name),
        Files.createDirectories(out.resolve("_checkpoint/1/pending")).resolve("cycles-" + name));
    Files.delete(out.resolve("manifest.json"));
    Cli.run(file, out, "--resume").assertSameAs(Cli.run(file, folder.resolve("whole"), "--resume"));
  }

  @Test
  void aChangedExperimentIsRefusedWithTheKeysThatDiffer() {
    Cli.run(file, out);
    Cli.of("run", file, "--out", out, Cli.flags("--resume", "model.noise=2", "seed=3"))
        .refused("model.noise was '1' and is '2'", "seed was not set and is '3'");
    Cli.run(file, out, "--resume", "model.noise=1.0");
  }

  @Test
  void aForcingTableMayGrow() {
    String table = "model.offset={file=b.csv}";
    String rows = "time,b\n0,1\n1,1\n2,1\n3,1\n4,1\n";
    Cli.write(folder.resolve("b.csv"), rows);
    List<String> before = Cli.run(file, out, table).manifest().getStringList("tables.cycles");
    Cli.write(folder.resolve("b.csv"), rows + "5,2\n6,2\n");
    writeRows(7);
    Duck resumed = Cli.run(file, out, "--resume", table);
    resumed.assertSameAs(Cli.run(file, folder.resolve("whole"), table));
    assertThat(resumed.manifest().getStringList("tables.cycles")).containsAll(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ledger", "state"})
  void aDamagedCheckpointIsNamedAndTheResultStays(String part) throws IOException {
    Duck result = Cli.run(file, out);
    try (Stream<Path> all = Files.walk(out.resolve("_checkpoint/1").resolve(part))) {
      Path victim = all.filter(Files::isRegularFile).sorted().findFirst().orElseThrow();
      byte[] bytes = Files.readAllBytes(victim);
      bytes[bytes.length - 6] ^= 1;
      Files.write(victim, bytes);
    }
    writeRows(6);
    Cli failed = Cli.of("run", file, "--out", out, "--resume");
    assertThat(failed.status()).isEqualTo(2);
    assertThat(failed.err()).contains("is damaged", "checksum");
    assertThat(result.number("select max(cycle) from {cycles}")).isEqualTo(5);
    Cli.of("show", out).succeeded();
  }
}
