package org.spindrift.io.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.io.files.Location;

class TableReaderTest {
  @Test
  void aScanOfSomeColumnsGivesEveryRowAcrossRowGroups(@TempDir Path folder) {
    Location file = Location.of(folder.resolve("t.parquet").toString());
    int count = 200_000;
    try (TableWriter rows =
        new TableWriter(
            new TableSchema(
                "t",
                List.of(
                    TableSchema.Type.INTEGER.named("i"),
                    TableSchema.Type.TEXT.named("word"),
                    TableSchema.Type.LONG.named("unread"),
                    TableSchema.Type.NUMBER.named("x"),
                    TableSchema.Type.FLAG.named("odd"))),
            file)) {
      for (int i = 0; i < count; i++) {
        rows.add(i, word(i), 7L, i % 5 == 0 ? null : i / 4.0, i % 2 == 1);
      }
    }
    List<String> words = new ArrayList<>();
    DoubleStream.Builder numbers = DoubleStream.builder();
    new TableReader(List.of(file))
        .scan(
            List.of("x", "odd", "word", "i"),
            group -> {
              words.addAll(Arrays.asList(group.texts("word")));
              for (int row = 0; row < group.rows(); row++) {
                numbers
                    .add(group.numbers("i")[row])
                    .add(group.numbers("x")[row])
                    .add(group.numbers("odd")[row]);
              }
            });
    assertThat(words).isEqualTo(IntStream.range(0, count).mapToObj(TableReaderTest::word).toList());
    assertThat(numbers.build().toArray())
        .isEqualTo(
            IntStream.range(0, count)
                .boxed()
                .flatMapToDouble(i -> DoubleStream.of(i, i % 5 == 0 ? Double.NaN : i / 4.0, i % 2))
                .toArray());
  }

  @Test
  void constantEmptyAndRunLengthColumnsComeBackWithTheirNulls(@TempDir Path folder) {
    Location file = Location.of(folder.resolve("t.parquet").toString());
    List<TableSchema.Column> columns =
        List.of(
            TableSchema.Type.LONG.named("constant"),
            TableSchema.Type.NUMBER.named("empty"),
            TableSchema.Type.TEXT.named("silent"),
            TableSchema.Type.INTEGER.named("runs"),
            TableSchema.Type.NUMBER.named("once"));
    TableSchema table = new TableSchema("t", columns);
    try (TableWriter rows = new TableWriter(table, file)) {
      for (int i = 0; i < 100; i++) {
        rows.add(7L, null, null, i % 30 == 0 ? null : i / 50, i == 3 ? 2.5 : null);
      }
    }
    List<RowGroup> groups = new ArrayList<>();
    new TableReader(List.of(file)).scan(table.names(), groups::add);
    assertThat(groups).hasSize(1);
    RowGroup group = groups.get(0);
    assertThat(group.numbers("constant")).hasSize(100).containsOnly(7);
    assertThat(group.texts("silent")).hasSize(100).containsOnlyNulls();
    assertThat(group.numbers("empty")).isEqualTo(hundred(i -> Double.NaN));
    assertThat(group.numbers("runs"))
        .isEqualTo(hundred(i -> i % 30 == 0 ? Double.NaN : i < 50 ? 0 : 1));
    assertThat(group.numbers("once")).isEqualTo(hundred(i -> i == 3 ? 2.5 : Double.NaN));
  }

  private static double[] hundred(IntToDoubleFunction value) {
    return IntStream.range(0, 100).mapToDouble(value).toArray();
  }

  private static String word(int i) {
    return i % 7 == 0 ? null : "wörd" + i / 1000 % 3;
  }
}
