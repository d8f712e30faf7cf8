package org.spindrift.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.experiment.DenseSeries;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.data.SeriesGroups;

/** DuckDB writes the folders. */
class PartitionedFolderTest {
  private static final String ROWS =
      "(values (timestamp '2020-02-03 04:00', 1.5), (timestamp '2020-10-05 16:00', 2.5)) v(t, y)";

  @TempDir Path folder;

  private Observed written(String query, String options) throws SQLException {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      statement.execute("copy (%s) to '%s' (%s)".formatted(query, folder.resolve("d"), options));
    }
    return new Observed(folder).with("d/_SUCCESS", "").with("d/._SUCCESS.crc", "crc");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"format parquet", "format csv", "format parquet, write_partition_columns true"})
  void nestedAndEscapedKeysNameTheGroups(String format) throws SQLException {
    Experiment read =
        written(
                "select * from (values ('x', 'a/b 5%', 1, 1.5), ('x', 'Kühl+', 1, 2.5),"
                    + " ('z', 'Kühl+', 2, 3.5)) v(net, station, time, y)",
                format + ", partition_by (net, station)")
            .experiment("file = d, group-by = station, columns = y");
    assertThat(((SeriesGroups) read.schedule()).all())
        .extracting(group -> DenseSeries.of(group).values())
        .containsExactly(new double[] {2.5, 3.5}, new double[] {1.5});
    assertThat(read.sensorSummaries().get(0).findings())
        .anyMatch(line -> line.contains("Kühl+") && line.contains("a/b 5%"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      emptyValue = "",
      textBlock =
          """
          t as time                                                          | time              | ''
          t as time, t::date as date                                         | date              | ''
          t as time, year(t) as year, month(t) as month                      | year, month       | ''
          t::date as date, hour(t) as hour                                   | date, hour        | ''
          t::date as date, t::time::varchar as time                          | date              | ''
          year(t) as year, month(t) as month, day(t) as day, hour(t) as hour | year, month       | columns = y
          t as seen, t::date as date                                         | date              | time = seen
          year(t) as year, month(t) as month, day(t) as day, hour(t) as hour | year              | ''
          """)
  void keysMayHoldTheTimeOrRepeatAPartOfIt(String columns, String keys, String settings)
      throws SQLException {
    Observed table =
        written(
            "select %s, y from %s".formatted(columns, ROWS),
            "format parquet, partition_by (%s)".formatted(keys));
    for (String file : List.of("d", keys.contains(",") ? "\"d/*/*/*.parquet\"" : "\"d/*\"")) {
      DenseSeries series = table.series("file = " + file + "\n" + settings);
      assertThat(series.timestamps())
          .containsExactly(
              Observed.micros("2020-02-03T04:00:00Z"), Observed.micros("2020-10-05T16:00:00Z"));
      assertThat(series.values()).containsExactly(1.5, 2.5);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"t as seen", "hour(t) as time"})
  void aKeyIsNotTakenForTheWholeTimeWhereAColumnMayHoldMore(String column) throws SQLException {
    written(
            "select %s, t::date as date, y from %s".formatted(column, ROWS),
            "format parquet, partition_by (date)")
        .refuses("file = d, columns = y", "time", "'date'");
  }

  @Test
  void aNullKeyIsAnEmptyCell() {
    Observed table =
        new Observed(folder)
            .with("d/sd=2/a.csv", "time,y\n1,1.5\n")
            .with("d/sd=__HIVE_DEFAULT_PARTITION__/a.csv", "time,y\n2,2.5\n");
    assertThat(table.series("file = d, error-deviation = sd").variances())
        .isEqualTo(new double[] {4, Double.NaN});
    table.refuses(
        "file = d, group-by = sd", "__HIVE_DEFAULT_PARTITION__", "not the name of a group");
  }

  @Test
  void aKeyThatIsLeftUnusedIsNamed() {
    Observed table =
        new Observed(folder)
            .with("d/id=A/a.csv", "time,y\n1,1\n")
            .with("d/id=B/a.csv", "time,y\n1,2\n");
    assertThat(table.study("file = d").warnings())
        .anyMatch(each -> each.contains("their 'id'; set group-by"));
    assertThat(table.study("file = d, group-by = id").warnings())
        .noneMatch(each -> each.contains("group-by"));
  }

  @Test
  void countedRowsFollowTheNumbersOfTheirFolders() {
    Observed table =
        new Observed(folder).with("d/part=2/a.csv", "y\n1.5\n").with("d/part=10/a.csv", "y\n2.5\n");
    assertThat(table.series("file = d").values()).containsExactly(1.5, 2.5);
  }

  @Test
  void aFolderAboveTheTableDoesNotGiveItsTimes() {
    Observed table = new Observed(folder).with("date=2020-01-01/y.csv", "y\n1.5\n2.5\n");
    assertThat(table.series("file = \"date=2020-01-01/y.csv\"").times()).containsExactly(1, 2);
  }

  @Test
  void aDeltaTableIsRefusedSinceItKeepsDeletedRows() {
    new Observed(folder)
        .with("d/id=1/a.csv", "time,y\n1,1.5\n")
        .with("d/_delta_log/0.json", "{}")
        .refuses("file = d", "Delta table");
  }
}
