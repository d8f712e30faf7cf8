package org.spindrift.run.store;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.FaultyFileSystem;

/** A run that is resumed with revised inputs against a fresh one. The row at time t is cycle t. */
class RevisedInputsTest {
  private static final String AGAIN = "the run starts again";
  private static final String SERIES =
      """
      model { type = formula, states = [x], rates.x = "u - 0.1 * x", dt = 1, noise = 1 }
      model.forcing.u { file = u.csv, between = interpolate, outside = hold }
      prior { mean = 0, variance = 1 }
      sensors.s { file = y.csv, variance = 1 }
      methods.kalman.type = kalman
      checkpoint.cycles = 3
      """;
  private static final String FILTERS =
      """
      methods { enkf { type = enkf, members = 8 }, pf { type = particle, members = 50 } }
      reference = kalman
      bound = true
      """;
  private static final String SMOOTHERS =
      """
      methods {
        kalman.smooth = true
        etkf { type = etkf, members = 8, smooth = true, lag = 2 }
        pf { type = particle, members = 50, smooth = true }
        windows { type = 4dvar, window = 4, shift = 2 }
        whole.type = 4dvar
        last.type = persistence
        line.type = interpolation
      }
      forecast = 2
      """;

  @TempDir Path folder;
  private Path file;
  private Path out;

  @BeforeEach
  void writeTheInputs() {
    out = folder.resolve("out");
    Cli.write(folder.resolve("y.csv"), "time,y\n" + rows("", 1, 10).replace("5,5.5\n", ""));
    Cli.write(folder.resolve("u.csv"), "time,u\n0,0\n4,1\n8,2\n10,3\n12,4\n");
  }

  private static String rows(String group, int first, int last) {
    return IntStream.rangeClosed(first, last)
        .mapToObj(t -> group + t + "," + t + ".5\n")
        .collect(joining());
  }

  private Duck run(String more) {
    file = Cli.write(folder.resolve("e.conf"), SERIES + more);
    return Cli.run(file, out);
  }

  /** A ~ stands for the end of a line. */
  private void edit(String name, String old, String now) throws IOException {
    String text = Files.readString(folder.resolve(name));
    assertThat(text).contains(old.replace('~', '\n'));
    Cli.write(folder.resolve(name), text.replace(old.replace('~', '\n'), now.replace('~', '\n')));
  }

  /** Returns what the resumed run said. */
  private String resumeToTheTablesOfAFreshRun(String... settings) {
    Cli resumed = Cli.of("run", file, "--out", out, "--resume", Cli.flags(settings)).succeeded();
    new Duck(out).assertSameAs(Cli.run(file, folder.resolve("fresh"), "--overwrite"));
    return resumed.err();
  }

  private List<Object> filesUpTo(int cycle) {
    return new Duck(out)
        .column(
            "select distinct filename from read_parquet({cycles}, filename = true) where cycle <= "
                + cycle
                + " order by 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          y.csv | 9,9.5     | 9,0         | 6
          y.csv | 9,9.5     | 9,NA        | 6
          y.csv | 9,9.5     | 9,9.5~9,8   | 6
          y.csv | ~7,7.5    | ~           | 3
          y.csv | ~4,4.5    | ~4,4.5~5,1  | 3
          y.csv | 9,9.5~10,10.5~ | ~      | 6
          u.csv | 8,2       | 8,7         | 3
          u.csv | 10,3      | 10,7        | 6
          """)
  void theRunsGoBackToTheLastCheckpointBeforeAChange(String name, String old, String now, int cycle)
      throws IOException {
    file = Cli.write(folder.resolve("e.conf"), SERIES + FILTERS);
    Cli.run(file, out);
    List<Object> before = filesUpTo(cycle);
    edit(name, old, now);
    assertThat(resumeToTheTablesOfAFreshRun())
        .contains("Going back to the checkpoint after cycle " + cycle + " for 3 runs");
    assertThat(filesUpTo(cycle)).isEqualTo(before);
    assertThat(Cli.of("run", file, "--out", out, "--resume").succeeded().err())
        .doesNotContain("Going back", AGAIN);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          y.csv | 8,8.5   | 8,0          | tasks
          y.csv | 8,8.5   | 8,0          | distributed
          y.csv | 10,10.5 | 10,10.5~11,3 | auto
          y.csv | 8,8.5~9,9.5~10,10.5~ | ~ | auto
          u.csv | 12,4    | 12,9         | auto
          """)
  void smoothersBaselinesAndForecastsGoBackToo(
      String name, String old, String now, String execution) throws IOException {
    run(SMOOTHERS);
    edit(name, old, now);
    assertThat(resumeToTheTablesOfAFreshRun("execution=" + execution))
        .contains("Going back to the checkpoint");
  }

  @Test
  void aChangeBeforeTheFirstCheckpointStartsAgain() throws IOException {
    run(FILTERS);
    edit("y.csv", "time,y", "time,y~0,2");
    assertThat(resumeToTheTablesOfAFreshRun()).contains(AGAIN, "observations");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "methods.kalman.estimate { parameters = [\"model.noise\"], by = likelihood }",
        "methods.v { type = 4dvar, window = 2, climatology = 1 }"
      })
  void whatIsTakenFromTheWholeRecordIsFoundAgain(String method) throws IOException {
    run(method);
    edit("u.csv", "10,3", "10,30");
    assertThat(resumeToTheTablesOfAFreshRun()).contains(AGAIN, "forcing");
  }

  @Test
  void groupsMayChangeGrowComeAndGo() throws IOException {
    Cli.write(folder.resolve("y.csv"), "site,time,y\n" + rows("b,", 1, 8) + rows("c,", 1, 10));
    run("group-by = site");
    edit("y.csv", "c,8,8.5", "c,8,0~b,9,1");
    assertThat(resumeToTheTablesOfAFreshRun()).contains("after cycle 6 for 2 runs");
    edit("y.csv", "c,8,0", "c,8,0~d,1,1");
    assertThat(resumeToTheTablesOfAFreshRun()).doesNotContain("Going back", AGAIN);
    edit("y.csv", "d,1,1~", "");
    resumeToTheTablesOfAFreshRun();
    edit("y.csv", "c,8,0", "c,8,0~a,1,1");
    assertThat(resumeToTheTablesOfAFreshRun()).contains(AGAIN);
  }

  @Test
  void aRunThatDivergedOnABadValueRecoversOnceThatIsMended() throws IOException {
    edit("y.csv", "8,8.5", "8,8.5~8,9");
    assertThat(run("sensors.s.variance = 0").number("select diverged from {summary}")).isOne();
    edit("y.csv", "8,8.5~8,9", "8,8.5");
    assertThat(resumeToTheTablesOfAFreshRun()).contains("after cycle 6");
  }

  @Test
  void aTwinStartsAgainWithARevisedForcing() throws IOException {
    file =
        Cli.write(
            folder.resolve("e.conf"), SERIES.replace("file = y.csv,", "") + "twin.cycles = 8");
    Cli.run(file, out);
    edit("u.csv", "8,2", "8,7");
    assertThat(resumeToTheTablesOfAFreshRun()).contains(AGAIN);
  }

  @Test
  void dailyResumesKeepAFewCheckpointsOfWhichTheRecentAreCloseTogether() throws IOException {
    run("checkpoint.cycles = 100");
    for (int day = 11; day <= 25; day++) {
      edit("y.csv", "time,y~", "time,y~" + rows("", day, day));
      Cli.run(file, out, "--resume");
    }
    assertThat(out.resolve("_checkpoint/1/state").toFile().list()).hasSize(1 + 8);
    edit("y.csv", "25,25.5", "25,0");
    assertThat(resumeToTheTablesOfAFreshRun()).contains("after cycle 23 for 1 run");
  }

  @ParameterizedTest
  @ValueSource(strings = {".*/cycles-.*", ".*/summary-.*"})
  void aResumeThatFailsLeavesTheResultWholeAndTheChangeCanBeUndone(String files)
      throws IOException {
    System.setProperty("spark.hadoop.fs.faulty.impl", FaultyFileSystem.class.getName());
    Duck result = run(FILTERS);
    edit("y.csv", "9,9.5", "9,0");
    Cli.write(folder.resolve("fault"), "full:" + files);
    assertThat(Cli.of("run", file, "--out", "faulty://" + out, "--resume").status()).isOne();
    edit("y.csv", "9,0", "9,9.5");
    result.assertSameAs(Cli.run(file, folder.resolve("first")));
    assertThat(resumeToTheTablesOfAFreshRun()).doesNotContain(AGAIN);
  }
}
