package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.experiment.DenseSeries;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.settings.InputException;

/** DuckDB writes the files. */
class ParquetFormsTest {
  @TempDir Path folder;

  private Observed written(String query, String options) throws SQLException {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = duck.createStatement()) {
      statement.execute(
          "copy (%s) to '%s' (format parquet%s)"
              .formatted(query, folder.resolve("y.csv"), options));
    }
    return new Observed(folder);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          t::timestamp_ns             | double        | snappy
          t::timestamp_ms             | float         | zstd
          t::timestamp                | decimal(9,1)  | gzip
          concat(t, ' 00:00:00+00')::timestamptz | decimal(30,2) | lz4
          t::date                     | varchar       | uncompressed
          replace(t, '-', '')::int    | double        | snappy
          t                           | double        | snappy
          """)
  void everyTypeAndCodecGivesTheCleanSeries(String time, String type, String codec)
      throws SQLException {
    DenseSeries series =
        written(
                "select %s as Time, [1] as nested, y::%s as y from (values ('2020-03-05', null), ('1960-03-04', -0.1)) v(t, y)"
                    .formatted(time, type),
                ", compression " + codec)
            .series("columns = y");
    assertThat(series.timestamps())
        .containsExactly(
            Observed.micros("1960-03-04T00:00:00Z"), Observed.micros("2020-03-05T00:00:00Z"));
    assertThat(series.values()).isEqualTo(new double[] {-0.1, Double.NaN});
  }

  @Test
  void groupsAreReadAcrossRowGroups() throws SQLException {
    SeriesGroups groups =
        (SeriesGroups)
            written(
                    "select 's' || i % 3 as id, i // 3 as time, -i as y, i as __index_level_0__"
                        + " from range(9000) r(i)",
                    ", row_group_size 2048")
                .experiment("group-by = id")
                .schedule();
    assertThat(DenseSeries.of(groups.all().get(2)).values())
        .isEqualTo(IntStream.range(0, 3000).mapToDouble(time -> -3 * time - 2).toArray());
  }

  @Test
  void aBadCellIsNamedByItsRow() throws SQLException {
    written("select * from (values (1, 2.0::double), (2, 'inf'::double)) v(time, y)", "")
        .refuses("", "y.csv, row 2: column 'y'");
    written("select 1 as time, [1] as y", "").refuses("", "column 'y' holds neither");
  }

  private void refusesFooter(Consumer<FileMetaData> lie, String message) throws Exception {
    written("select 1 as time, 2.5::double as y", "");
    byte[] bytes = Files.readAllBytes(folder.resolve("y.csv"));
    int start =
        bytes.length
            - 8
            - ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(bytes.length - 8);
    FileMetaData footer =
        Util.readFileMetaData(new ByteArrayInputStream(bytes, start, bytes.length));
    lie.accept(footer);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(bytes, 0, start);
    Util.writeFileMetaData(footer, out);
    out.write(
        ByteBuffer.allocate(8)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(out.size() - start)
            .put("PAR1".getBytes(UTF_8))
            .array());
    new Observed(folder).with("y.csv", out.toByteArray()).refuses("", message);
  }

  @Test
  void aFooterThatLiesIsRefused() throws Exception {
    refusesFooter(footer -> footer.row_groups.get(0).num_rows = 1L << 40, "more than the limit");
    refusesFooter(footer -> footer.row_groups.get(0).num_rows = 2, "claims other rows or bytes");
    refusesFooter(
        footer ->
            footer.row_groups.get(0).columns.get(1).meta_data.total_compressed_size = 1L << 35,
        "claims other rows or bytes");
    refusesFooter(
        footer ->
            footer.row_groups.get(0).columns.get(1).meta_data.total_uncompressed_size = 1L << 35,
        "limit of 2 GB");
  }

  @Test
  void aDamagedFileEndsInAResultOrARefusal() throws Exception {
    Observed table =
        written(
            "select make_timestamp_ns(i * 1000000000) as time, i / 7 as y from range(50) r(i)", "");
    byte[] whole = Files.readAllBytes(folder.resolve("y.csv"));
    table.with("y.csv", Arrays.copyOf(whole, whole.length / 2)).refuses("", "damaged Parquet");
    Random random = new Random(1);
    int refusals = 0;
    for (int round = 0; round < 200; round++) {
      byte[] bytes = whole.clone();
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
      try {
        assertThat(table.with("y.csv", bytes).series("").times()).isSorted();
      } catch (InputException e) {
        refusals++;
      }
    }
    assertThat(refusals).isBetween(1, 199);
  }
}
