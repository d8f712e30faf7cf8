package org.spindrift.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;

/** Whatever a file holds, reading it ends in values or in one line of refusal. */
class DamageTest {
  @TempDir Path folder;

  private static byte[] bytes(String name) throws IOException {
    return Files.readAllBytes(Samples.FOLDER.resolve(name));
  }

  /** Whether the file could be read. */
  private boolean read(byte[] content, String variable) throws IOException {
    Path file = Files.write(folder.resolve("damaged.nc"), content);
    try {
      GridVariable field = Samples.open(file, variable);
      assertThat(field.frame(field.frames() - 1)).hasSize(field.size());
      return true;
    } catch (InputException e) {
      assertThat(e.getMessage()).hasLineCount(1).contains("damaged.nc");
      return false;
    }
  }

  @ParameterizedTest
  @CsvSource({
    "classic.nc, packed, 800",
    "offsets.nc, plain, 800",
    "cdf5.nc, ranged, 800",
    "curved.nc, plain, 500",
    "deep.nc, plain, 500",
    "hdf5.nc, squeezed, 100"
  })
  void damagedFilesEndInValuesOrARefusal(String name, String variable, int trials)
      throws IOException {
    byte[] whole = bytes(name);
    SplittableRandom random = new SplittableRandom(1);
    Set<Boolean> outcomes = new HashSet<>();
    for (int trial = 0; trial < trials; trial++) {
      outcomes.add(read(damaged(whole, random), variable));
    }
    assertThat(outcomes).containsExactlyInAnyOrder(true, false);
  }

  @ParameterizedTest
  @CsvSource({"incomplete, 400", "indexed, 400", "profiles, 400", "flat, 400", "strings, 50"})
  void damagedStationsEndInValuesOrARefusal(String name, int trials) throws IOException {
    byte[] whole = bytes("../cf/" + name + ".nc");
    SplittableRandom random = new SplittableRandom(1);
    Set<Boolean> outcomes = new HashSet<>();
    for (int trial = 0; trial < trials; trial++) {
      outcomes.add(readTable(damaged(whole, random)));
    }
    assertThat(outcomes).containsExactlyInAnyOrder(true, false);
  }

  private boolean readTable(byte[] content) throws IOException {
    Location file = Location.of(Files.write(folder.resolve("damaged.nc"), content).toString());
    try (NetcdfTable table = NetcdfTable.open(file, List.of("sst"), CoordinateNames.NONE)) {
      table.series(List.of());
      for (String name : table.names()) {
        NetcdfColumn column = table.read(name, true);
        assertThat(
                IntStream.range(0, table.rows())
                    .map(column.elements())
                    .allMatch(at -> at < column.size()))
            .isTrue();
      }
      return true;
    } catch (InputException e) {
      assertThat(e.getMessage()).hasLineCount(1).contains("damaged.nc");
      return false;
    }
  }

  private static byte[] damaged(byte[] whole, SplittableRandom random) {
    int[] extremes = {0, 1, -1, 2, 1 << 20, Integer.MAX_VALUE, Integer.MIN_VALUE};
    byte[] content = whole.clone();
    for (int changes = random.nextInt(1, 4); changes > 0; changes--) {
      // Most of the structure lies near the start.
      int at = random.nextInt(1 + random.nextInt(content.length - 4));
      if (random.nextBoolean()) {
        content[at] = (byte) random.nextInt();
      } else {
        ByteBuffer.wrap(content).putInt(at & ~3, extremes[random.nextInt(extremes.length)]);
      }
    }

    return content;
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic.nc", "offsets.nc", "cdf5.nc", "hdf5.nc"})
  void aFileThatIsCutShortIsRefused(String name) throws IOException {
    byte[] whole = bytes(name);
    for (int length = 0; length < whole.length - 3; length += 1 + whole.length / 50) {
      assertThat(read(Arrays.copyOf(whole, length), "plain")).as("%d bytes", length).isFalse();
    }
  }

  @Test
  void aHeaderThatClaimsTwoBillionRecordsIsRefusedByTheFilesLength() throws IOException {
    byte[] content = bytes("offsets.nc");
    ByteBuffer.wrap(content).putInt(4, 2_000_000_000);
    Path file = Files.write(folder.resolve("liar.nc"), content);
    assertThatThrownBy(() -> Samples.open(file, "plain"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("its header promises");
  }

  @Test
  void aStreamedFileHasAsManyRecordsAsItHolds() throws IOException {
    byte[] content = bytes("offsets.nc");
    ByteBuffer.wrap(content).putInt(4, -1);
    GridVariable field = Samples.open(Files.write(folder.resolve("streamed.nc"), content), "plain");
    assertThat(field.frames()).isEqualTo(3);
    assertThat(field.frame(2)).isEqualTo(Samples.frame(2));
  }
}
