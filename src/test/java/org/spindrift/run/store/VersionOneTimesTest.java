package org.spindrift.run.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.Folders;

/**
 * Format version 1 held a full row for each cycle, and made a cycle of each replicate. The first
 * release stored these folders, and they are never made anew.
 */
class VersionOneTimesTest {
  private static final String NOTICE = "the run starts again";

  @TempDir Path folder;

  @BeforeEach
  void copyThem() throws IOException {
    Folders.copy(Path.of("src/test/resources/format-1-times"), folder);
  }

  private Cli resume(String name) {
    return Cli.of("run", folder.resolve(name + ".conf"), "--out", folder.resolve(name), "--resume");
  }

  private List<String> cycleFiles(String name) {
    return new Duck(folder.resolve(name)).manifest().getStringList("tables.cycles");
  }

  private void append(String name, String rows) throws IOException {
    Files.writeString(folder.resolve(name), Files.readString(folder.resolve(name)) + rows);
  }

  /** By hand: 3 and 5 give N(8/3, 1/3), which is forecast to N(8/3, 4/3) and meets 4. */
  @Test
  void aCheckpointWithRepeatedTimesIsRunAgainWithANotice() {
    Cli.of("report", folder.resolve("repeated")).succeeded();
    assertThat(resume("repeated").succeeded().err()).contains(NOTICE, "rows of one time");
    assertThat(
            new Duck(folder.resolve("repeated"))
                .numbers(
                    "select cycle, mean, variance from {states} where stage = 'analysis' order by"
                        + " 1"))
        .containsExactly(new double[] {1, 8 / 3.0, 1 / 3.0, 2, 24 / 7.0, 4 / 7.0}, within(1e-12));
    assertThat(resume("repeated").succeeded().err()).doesNotContain(NOTICE);
  }

  /** With one more time, there are as many cycles as the checkpoint has done. */
  @Test
  void soIsOneWhoseRepeatedTimesAreFollowedByNewRows() throws IOException {
    append("repeated.csv", "3,1\n");
    assertThat(resume("repeated").succeeded().err()).contains(NOTICE);
    new Duck(folder.resolve("repeated"))
        .assertSameAs(Cli.run(folder.resolve("repeated.conf"), folder.resolve("whole")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"sparse", "groups"})
  void missingAndWithheldValuesOwnErrorsAndDuplicatesAreRecognised(String name) {
    List<String> stored = cycleFiles(name);
    assertThat(resume(name).succeeded().err()).doesNotContain(NOTICE);
    assertThat(cycleFiles(name)).isEqualTo(stored);
  }

  @Test
  void aCheckpointWithoutRepeatedTimesGoesOnWithLaterRowsEvenReplicates() throws IOException {
    List<String> stored = cycleFiles("sparse");
    // Without its duplicate row, which would count once the file has replicates.
    Files.writeString(
        folder.resolve("wide.csv"), "time,y,sd\n2020-01-02,1,0.5\n2020-01-03,2,\n2020-01-06,,1\n");
    append("wide.csv", "2020-01-08,1,1\n2020-01-08,2,1\n");
    assertThat(resume("sparse").succeeded().err()).doesNotContain(NOTICE);
    assertThat(cycleFiles("sparse")).containsAll(stored);
    String query = "select mean, variance from {states} order by cycle, stage, component";
    Duck whole = Cli.run(folder.resolve("sparse.conf"), folder.resolve("whole"));
    assertThat(new Duck(folder.resolve("sparse")).numbers(query))
        .containsExactly(whole.numbers(query), within(1e-12));
  }

  @Test
  void aChangedErrorIsNoticedAndTheRunStartsAgain() throws IOException {
    Path wide = folder.resolve("wide.csv");
    Files.writeString(wide, Files.readString(wide).replace("0.5", "0.6"));
    assertThat(resume("sparse").succeeded().err()).contains(NOTICE);
    new Duck(folder.resolve("sparse"))
        .assertSameAs(Cli.run(folder.resolve("sparse.conf"), folder.resolve("whole")));
  }
}
