package org.spindrift.compare;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Duck;

class TableComparisonTest {
  @TempDir Path folder;

  @Test
  void rowOrderAndSecondsDoNotCount() throws Exception {
    assertThat(
            compare(
                "('a', 1, '1', 5), ('a', 1, '2', 5), ('a', 2, null, 5), ('a', 3, 'nan', 5)",
                "('a', 3, 'nan', 6), ('a', 2, null, 6), ('a', 1, '2', 6), ('a', 1, '1', 6)"))
        .isEqualTo(Map.of("a", Optional.empty()));
  }

  @Test
  void theLastBitCountsAndIsReportedForItsMethodAlone() throws Exception {
    assertThat(
            compare(
                "('a', 1, '1', 0), ('a', 2, '1', 0), ('a', 3, '1', 0), ('b', 1, '1', 0)",
                "('a', 1, '1', 0), ('a', 2, '1.0000000000000002', 0), ('a', 3, '2', 0), ('b', 1,"
                    + " '1', 0)"))
        .containsEntry("b", Optional.empty())
        .containsEntry(
            "a",
            Optional.of(
                "2 of 3 rows; in mean; largest relative difference 5.0e-01; first in cycle 2, by"
                    + " 2.2e-16"));
  }

  @Test
  void theSignOfZeroAndANullCount() throws Exception {
    assertThat(
            compare(
                    "('a', 1, '0.0', 0), ('a', 2, '1', 0)",
                    "('a', 1, '-0.0', 0), ('a', 2, null, 0)")
                .get("a"))
        .hasValueSatisfying(how -> assertThat(how).startsWith("2 of 2 rows; in mean"));
  }

  @Test
  void aRepeatedRowCounts() throws Exception {
    assertThat(compare("('a', 4, '1', 0), ('a', 4, '1', 0)", "('a', 4, '1', 0)").get("a"))
        .hasValue("1 of 2 rows; 1 only here and 0 only there; first in cycle 4");
  }

  private Map<String, Optional<String>> compare(String ours, String theirs) throws Exception {
    return new TableComparison(write("ours", ours), write("theirs", theirs), "states")
        .differences();
  }

  private Duck write(String name, String rows) throws IOException, SQLException {
    Path table = Files.createDirectories(folder.resolve(name).resolve("states"));
    try (Connection database = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = database.createStatement()) {
      statement.execute(
          """
          copy (select method, cycle, mean::double as mean, seconds
            from (values %s) t(method, cycle, mean, seconds)) to '%s/0.parquet'
          """
              .formatted(rows, table));
    }
    return new Duck(folder.resolve(name));
  }
}
