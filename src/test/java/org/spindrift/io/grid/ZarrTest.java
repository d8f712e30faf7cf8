package org.spindrift.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.compress.archivers.examples.Expander;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.FaultyFileSystem;
import org.spindrift.io.files.Location;
import org.spindrift.io.files.ZipArchive;
import org.spindrift.io.table.Observed;
import org.spindrift.settings.InputException;
import org.spindrift.settings.InputWarnings;

/** The stores are those that xarray and zarr-python wrote by src/test/resources/formats/make.py. */
class ZarrTest {
  @TempDir Path folder;

  private static Path zipped(int version) {
    return Path.of("src/test/resources/formats/version" + version + ".zarr.zip").toAbsolutePath();
  }

  private Path store(int version) throws IOException {
    Path store = folder.resolve("d" + version);
    new Expander().expand(zipped(version), store);
    return store;
  }

  private static void edit(Path file, String from, String to) throws IOException {
    assertThat(file).content().contains(from);
    Files.writeString(file, Files.readString(file).replace(from, to));
  }

  private static void refuses(Path store, String variable, String... fragments) {
    assertThatThrownBy(() -> Samples.open(store, variable).frame(0))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(fragments);
  }

  @ParameterizedTest
  @CsvSource({"2, zlib zstd lz4 bz2", "3, sharded index_first"})
  void everyEncodingGivesTheSameFieldInAFolderAndZipped(int version, String own)
      throws IOException {
    String common =
        "plain chunked packed coded raw gzip blosc_lz4 blosc_zstd blosc_blosclz blosc_zlib"
            + " reordered filled ocean/inner ";
    for (Path store : List.of(store(version), zipped(version))) {
      for (String name : (common + own).split(" ")) {
        GridVariable field = Samples.open(store, name);
        // The first time is 0, whose chunk version 3 leaves out.
        assertThat(field.times().micros())
            .containsExactly(
                Samples.micros("2020-02-28T00:00:00Z"),
                Samples.micros("2020-02-29T00:00:00Z"),
                Samples.micros("2020-03-01T00:00:00Z"));
        for (int day = 0; day < 3; day++) {
          assertThat(field.frame(day)).as(name).containsExactly(Samples.frame(day));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"chunked", "sharded", "reordered"})
  void aBoxIsReadAcrossChunks(String name) throws IOException {
    GridVariable field =
        GridVariable.open(
            List.of(Location.of(store(3).toString())),
            new GridVariable.Request(name, Optional.of(new LatLonBox(51, 52, -1, 2)), true));
    assertThat(field.frame(2)).containsExactly(187, 188, 189, 190, 195, 196, 197, Double.NaN);
  }

  @ParameterizedTest
  @CsvSource({
    "2, chunked, 0.0.0",
    "2, packed, 0.0.0",
    "3, chunked, c/0/0/0",
    "3, sharded, c/0/0/0"
  })
  void aChunkThatWasNeverWrittenIsMissing(int version, String name, String chunk)
      throws IOException {
    Path store = store(version);
    Files.delete(store.resolve(name).resolve(chunk));
    double[] frame = Samples.open(store, name).frame(0);
    assertThat(frame[0]).isNaN();
    assertThat(frame[4]).isEqualTo(102);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void stationsAreChosenByNamesOfEveryType(int version) throws IOException {
    for (Path store : List.of(store(version), zipped(version))) {
      for (String names : List.of("wide", "any", "bytes")) {
        String keys = "file = \"%s\", variable = stations/level, names-from = %s, columns = [%s]";
        Observed table = new Observed(folder);
        assertThat(table.series(keys.formatted(store, names, "Tromsø")).values())
            .containsExactly(2, 5);
        assertThat(table.series(keys.formatted(store, names, "Cádiz")).values())
            .containsExactly(3, 6);
      }
    }
  }

  @Test
  void zerosThatOnlyTheFillValueMakesMissingAreWarnedOf() throws IOException {
    Path store = store(2);
    edit(store.resolve("chunked/.zarray"), "\"NaN\"", "0.0");
    Files.delete(store.resolve("chunked/0.0.0"));
    Set<String> warnings = new HashSet<>();
    assertThat(InputWarnings.collect(warnings, () -> Samples.open(store, "chunked").frame(0))[0])
        .isNaN();
    assertThat(warnings).singleElement().asString().contains("zeros of 'chunked'", "fill_value");
  }

  @Test
  void aStoreIsReadThroughAnyHadoopFileSystem() throws IOException {
    String setting = "spark.hadoop.fs.faulty.impl";
    System.setProperty(setting, FaultyFileSystem.class.getName());
    try {
      for (int version : new int[] {2, 3}) {
        GridVariable field =
            GridVariable.open(
                List.of(Location.of("faulty://" + store(version))),
                new GridVariable.Request("chunked", Optional.empty(), true));
        assertThat(field.frame(1)).containsExactly(Samples.frame(1));
      }
    } finally {
      System.clearProperty(setting);
    }
  }

  @Test
  void aCoordinateOfZeroIsNotMissingThoughZeroFillsIt() throws IOException {
    Path store = store(2);
    edit(store.resolve("lon/.zarray"), "\"NaN\"", "0.0");
    edit(store.resolve("time/.zarray"), "\"fill_value\": null", "\"fill_value\": 0");
    GridVariable field = Samples.open(store, "plain");
    assertThat(field.times().micros()).hasSize(3);
    assertThat(field.frame(0)).containsExactly(Samples.frame(0));
  }

  @Test
  void whatCannotBeReadIsRefusedByName() throws IOException {
    Path store = store(2);
    refuses(store, "lzma", "d2: 'lzma'", "the codec lzma");
    refuses(store, "absent", "choose from", "plain");
    refuses(store.resolve("plain"), "plain", "one Zarr array");
    refuses(folder, "plain", "neither a NetCDF file nor a Zarr store");
    edit(store.resolve("time/.zarray"), "\"shape\": [\n    3", "\"shape\": [\n    4");
    refuses(store, "plain", "disagree on the length of 'time'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"plain", "raw", "gzip", "blosc_lz4", "sharded", "reordered"})
  void aChunkThatIsCutShortIsRefused(String name) throws IOException {
    Path store = store(3);
    Path chunk = store.resolve(name + "/c/0/0/0");
    Files.write(chunk, Arrays.copyOf(Files.readAllBytes(chunk), (int) Files.size(chunk) - 9));
    refuses(store, name, name, "damaged");
  }

  @Test
  void aChunkIsNotUnpackedBeyondItsShapeOrTheLimit() throws IOException {
    Path store = store(3);
    Files.write(store.resolve("plain/c/0/0/0"), Zstd.compress(new byte[1 << 24]));
    refuses(store, "plain", "unpacks to more than its shape");
    edit(store.resolve("blosc_lz4/zarr.json"), " 8", " 80000");
    refuses(store, "blosc_lz4", "limit of 2 GB");
  }

  /** These chunks are long enough to have several blocks, split blocks and distant copies. */
  @Test
  void bloscChunksAreUnpackedAsCBloscPackedThem() throws IOException {
    ByteBuffer expected = ByteBuffer.allocate(4 * 70_003).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; expected.hasRemaining(); i++) {
      int k = i % 10_000;
      expected.putInt(k < 60 ? k * k * k * 7919 : k / 2000);
    }
    Path chunks = zipped(2).resolveSibling("blosc.zip");
    try (ZipArchive zip = new ZipArchive(Location.of(chunks.toString()))) {
      assertThat(zip.names()).hasSize(15);
      for (String name : zip.names()) {
        byte[] unpacked = Blosc.unpack(zip.read(name, 0, 1 << 20), 1 << 20);
        assertThat(Arrays.mismatch(unpacked, expected.array())).as(name).isEqualTo(-1);
      }
    }
  }
}
