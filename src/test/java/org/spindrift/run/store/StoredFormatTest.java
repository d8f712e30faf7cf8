package org.spindrift.run.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.Folders;

/**
 * Folders of each format version, which every later release must open and resume. They are never
 * made anew: a new format adds its own. Each NAME-summary.csv is from a run of the same code that
 * was not interrupted.
 */
class StoredFormatTest {
  @TempDir Path folder;

  private void copyVersion(int version) throws IOException {
    Folders.copy(Path.of("src/test/resources/format-" + version), folder);
  }

  @Test
  void aStoredWarningReachesTheReport() throws IOException {
    copyVersion(2);
    Cli.of("report", folder.resolve("series")).succeeded();
    assertThat(folder.resolve("series/report.html")).content().contains("keeps 1 duplicate row");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aResultOpensWholeAndGetsItsReport(int version) throws IOException {
    copyVersion(version);
    Duck result = new Duck(folder.resolve("series"));
    assertThat(result.manifest().getInt("format_version")).isEqualTo(version);
    assertThat(result.manifest().getObject("tables").keySet())
        .contains("summary", "cycles", "states", "skill")
        .allSatisfy(
            table ->
                assertThat(
                        Cli.of("show", result.folder(), "--table", table, "--csv")
                            .succeeded()
                            .out())
                    .hasLineCount(1 + (int) result.number("select count(*) from {" + table + "}")));
    Cli.of("report", result.folder()).succeeded();
    assertThat(result.folder().resolve("report.html")).content().contains("kalman");
  }

  @ParameterizedTest
  @CsvSource({
    "1, twin, tasks",
    "1, twin, distributed",
    "1, chain, auto",
    "1, series, auto",
    "2, twin, auto",
    "2, series, auto"
  })
  void aCheckpointIsResumedToTheScoresOfOneRun(int version, String name, String execution)
      throws IOException {
    copyVersion(version);
    List<String> stored;
    try (Stream<Path> all = Files.walk(folder.resolve(name))) {
      stored =
          all.map(Path::toString)
              .filter(path -> path.matches(".*/cycles[-/]part.*"))
              .map(path -> path.substring(path.lastIndexOf("part")))
              .toList();
    }
    Duck resumed =
        Cli.run(
            folder.resolve(name + ".conf"),
            folder.resolve(name),
            "--resume",
            "execution=" + execution);
    assertThat(stored).isNotEmpty();
    assertThat(resumed.manifest().getStringList("tables.cycles"))
        .as("the stored cycles are kept, and not run again")
        .containsAll(stored);
    String query =
        "select"
            + " coalesce(columns('^(mse|spread|crps|bound|log_likelihood|smoothed_mse|reference_mse|ancestors)$')::double,"
            + " 0) from %s order by method";
    assertThat(resumed.numbers(query.formatted("{summary}")))
        .containsExactly(
            resumed.numbers(query.formatted("'" + folder.resolve(name + "-summary.csv") + "'")),
            within(1e-9));
  }
}
