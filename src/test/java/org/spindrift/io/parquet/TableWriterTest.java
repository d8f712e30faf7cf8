package org.spindrift.io.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.Duck;
import org.spindrift.io.files.Location;

class TableWriterTest {
  @TempDir Path folder;

  /**
   * Long runs and short ones take different encodings, and the largest size takes three row groups.
   */
  @ParameterizedTest
  @CsvSource({
    "0, 1",
    "1, 1",
    "9, 1",
    "1000, 1",
    "1000, 40",
    "70000, 3",
    "70000, 20",
    "70000, 50000"
  })
  void duckDbAndParquetsOwnReaderGetEveryCellBack(int count, int run) {
    TableSchema table =
        new TableSchema(
            "t",
            Stream.of(TableSchema.Type.values()).map(type -> type.named("c_" + type)).toList());
    Random random = new Random(count + run);
    List<List<Object>> rows = new ArrayList<>();
    Location file = Location.of(folder.resolve("t/part.parquet").toString());
    try (TableWriter writer = new TableWriter(table, file)) {
      Object[] row = {};
      for (int i = 0; i < count; i++) {
        if (i % run == 0) {
          row =
              new Object[] {
                random.nextInt(),
                random.nextLong(),
                random.nextGaussian(),
                random.nextBoolean(),
                "é" + random.nextInt(300),
                random.nextLong(1L << 50)
              };
          row[random.nextInt(row.length)] = null;
        }
        writer.add(row);
        rows.add(Arrays.asList(row));
      }
    }
    Duck duck = new Duck(folder);
    assertThat(duck.rows("select * replace (epoch_us(c_TIMESTAMP) as c_TIMESTAMP) from {t}"))
        .isEqualTo(rows);
    assertThat(
            new TableReader(List.of(file))
                .head(count).stream().map(row -> row.subList(0, 5)).toList())
        .isEqualTo(rows.stream().map(row -> row.subList(0, 5)).toList());
    // A filter trusts each row group's least and greatest value.
    for (List<Object> row : rows.subList(0, Math.min(count, 3))) {
      for (int column : new int[] {0, 1, 2, 4}) {
        Object value = row.get(column);
        String test = value == null ? " is null" : " = '" + value + "'";
        int at = column;
        assertThat(
                duck.number("select count(*) from {t} where " + table.names().get(column) + test))
            .isEqualTo(
                (double)
                    rows.stream().filter(other -> Objects.equals(other.get(at), value)).count());
      }
    }
  }
}
