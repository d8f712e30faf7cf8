package org.spindrift;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Small inputs on which a release was wrong, a folder for each. Its case.conf is run in a copy of
 * the folder. Each NAME-later.csv then replaces NAME.csv, and the run is resumed. In expected.json,
 * each of the checks is a DuckDB query with its value and tolerance, and derivation gives their
 * source. With or_message_naming, a refusal or a warning that contains that text is right too.
 */
class FaultCasesTest {
  private static final Path CASES = Path.of("src/test/resources/faults");
  private static final String LATER = "-later.csv";

  @TempDir Path folder;

  static List<String> cases() throws IOException {
    return names(CASES).stream().filter(name -> Files.isDirectory(CASES.resolve(name))).toList();
  }

  private static List<String> names(Path folder) throws IOException {
    try (Stream<Path> all = Files.list(folder)) {
      return all.map(path -> path.getFileName().toString()).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theResultHasTheDerivedValues(String name) throws IOException {
    Folders.copy(CASES.resolve(name), folder);
    Config expected = ConfigFactory.parseFile(folder.resolve("expected.json").toFile());
    Duck result = new Duck(folder.resolve("out"));
    Cli run = run(result.folder());
    if (expected.hasPath("or_message_naming")
        && messages(run).contains(expected.getString("or_message_naming"))) {
      return;
    }
    run.succeeded();
    List<? extends Config> checks = expected.getConfigList("checks");
    assertThat(checks).as("with no checks, only the message is right").isNotEmpty();
    String tables = String.join("|", result.manifest().getObject("tables").keySet());
    for (Config check : checks) {
      String query = check.getString("sql");
      assertThat(
              result.number(query.replaceAll("(?i)\\b(from|join) (" + tables + ")\\b", "$1 {$2} ")))
          .as("%s: %s", expected.getString("what"), query)
          .isCloseTo(check.getDouble("value"), within(check.getDouble("tolerance")));
    }
  }

  private Cli run(Path out) throws IOException {
    Path file = folder.resolve("case.conf");
    Cli first = Cli.of("run", file, "--out", out);
    List<String> later = names(folder).stream().filter(name -> name.endsWith(LATER)).toList();
    if (later.isEmpty()) {
      return first;
    }
    first.succeeded();
    for (String name : later) {
      Path replaced = folder.resolve(name.replace(LATER, ".csv"));
      Files.move(folder.resolve(name), replaced, StandardCopyOption.REPLACE_EXISTING);
    }
    return Cli.of("run", file, "--out", out, "--resume");
  }

  /** The refusal, or else the warnings. */
  private static String messages(Cli run) {
    return run.status() == 2
        ? run.err()
        : String.join("\n", run.out().lines().filter(line -> line.startsWith("Warning:")).toList());
  }
}
