package org.spindrift.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.spindrift.io.table.FormatSamples.assertIsTheTable;
import static org.spindrift.io.table.FormatSamples.bytes;
import static org.spindrift.io.table.FormatSamples.file;
import static org.spindrift.io.table.FormatSamples.zip;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ZippedTableTest {
  private static final byte[] CSV =
      """
      time,sst
      2021-03-01T00:00,10.1
      2021-03-01T01:00,11.25
      2021-03-01T02:00,
      2021-03-01T03:00,13
      2021-03-01T04:00,14.125
      """
          .getBytes(UTF_8);

  @TempDir Path folder;

  private Observed zipped(Map<String, byte[]> entries) throws IOException {
    return new Observed(folder).with("y.csv", zip(entries));
  }

  @ParameterizedTest
  @ValueSource(strings = {"pandas.xlsx", "lz4.feather", "table.parquet"})
  void theTableMayHaveAnyFormat(String name) throws IOException {
    assertIsTheTable(zipped(Map.of("data", bytes(name))).series(""));
  }

  @Test
  void notesAndWhatSystemsLeaveBehindAreNoTables() throws IOException {
    byte[] notes = "Buoy 7, since 2021.\nAsk the harbour office.\n".getBytes(UTF_8);
    Map<String, byte[]> entries =
        Map.of(
            "d/",
            new byte[0],
            "d/buoy.txt",
            CSV,
            "__MACOSX/d/._buoy.txt",
            CSV,
            "d/.DS_Store",
            CSV,
            "README.txt",
            CSV,
            "d/about.txt",
            notes,
            "d/sensor.pdf",
            notes);
    assertIsTheTable(zipped(entries).series(""));
    assertIsTheTable(zipped(Map.of("d.csv.gz", Observed.gzip(CSV))).series(""));
  }

  @Test
  void anErrorNamesTheArchiveTheEntryAndTheLine() throws IOException {
    zipped(Map.of("d.csv", "time,sst\n1,2\n2,x\n3,4\n".getBytes(UTF_8)))
        .refuses("", "y.csv/d.csv:3:");
  }

  @Test
  void anArchiveWithoutExactlyOneTableIsRefusedByName() throws IOException {
    zipped(Map.of("a.csv", CSV, "b.dat", CSV)).refuses("", "several tables, 'a.csv', 'b.dat'");
    zipped(Map.of("readme.md", CSV)).refuses("", "no table", "readme.md");
    zipped(Map.of()).refuses("", "no table");
    zipped(Map.of("a.zip", zip(Map.of("a.csv", CSV)))).refuses("", "archive within an archive");
    new Observed(folder).refuses(file("version3.zarr.zip"), "name its variable");
  }

  @Test
  void anArchiveThatUnpacksPastTheLimitIsRefusedWhateverSizeItStates() throws IOException {
    byte[] bomb = zip(Map.of("d.csv", "1\n".repeat(35 << 20).getBytes(UTF_8)));
    Observed table = new Observed(folder);
    table.with("y.csv", bomb).refuses("", "unpacks to 70 MB", "limit", "64 MB");
    // The end record points to the directory, whose one entry has its size at byte 24.
    ByteBuffer bytes = ByteBuffer.wrap(bomb).order(ByteOrder.LITTLE_ENDIAN);
    bytes.putInt(bytes.getInt(bomb.length - 6) + 24, 100);
    table.with("y.csv", bomb).refuses("", "damaged");
    zipped(Map.of("d.gz", Arrays.copyOf(Observed.gzip(CSV), 1 << 20))).refuses("", "packed twice");
  }
}
