package org.spindrift.run.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.Cli;
import org.spindrift.Duck;

/**
 * Folders that the first release stored, which every later one must open and resume. They are never
 * made anew: a new format adds its own. Each NAME-summary.csv is from a run of that release that
 * was not interrupted.
 */
class StoredFormatTest {
  private static final Path STORED = Path.of("src/test/resources/format-1");

  @TempDir Path folder;

  @BeforeEach
  void copyThem() throws IOException {
    try (Stream<Path> all = Files.walk(STORED)) {
      for (Path each : all.skip(1).toList()) {
        Files.copy(each, folder.resolve(STORED.relativize(each)));
      }
    }
  }

  @Test
  void aResultOpensWholeAndGetsItsReport() {
    Duck result = new Duck(folder.resolve("series"));
    assertThat(result.manifest().getInt("format_version")).isOne();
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
  @CsvSource({"twin, tasks", "twin, distributed", "chain, auto", "series, auto"})
  void aCheckpointIsResumedToTheScoresOfOneRun(String name, String execution) throws IOException {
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
