package org.spindrift.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.spindrift.io.table.FormatSamples.assertIsTheTable;
import static org.spindrift.io.table.FormatSamples.bytes;
import static org.spindrift.io.table.FormatSamples.file;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.settings.InputException;

class FeatherTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lz4.feather |
          zstd.feather | time-zone = Europe/Paris
          index.feather |
          row-numbers.feather |
          stream.arrows |
          types.feather | time = time, columns = [sst]
          types.feather | time = iso, columns = [sst]
          types.feather | time = [date, clock], columns = [sst]
          """)
  void everyFormOfTheFileGivesTheSameTable(String name, String keys) {
    assertIsTheTable(new Observed(folder).series(file(name) + (keys == null ? "" : keys)));
  }

  @Test
  void aDictionaryGivesNamesAndAnUnsignedByteItsWholeRange() {
    String keys = "time = time, names-from = name, values-from = count, columns = [sst]";
    assertThat(new Observed(folder).series(file("types.feather") + keys).values())
        .containsExactly(1, 2, 4, 255);
  }

  @Test
  void aRangeThatPandasDoesNotStoreIsTheTime() {
    assertThat(new Observed(folder).series(file("years.feather")).times())
        .containsExactly(1871, 1873, 1875, 1877, 1879);
  }

  @Test
  void linkedBlocksOfLz4AreRead() {
    double[] expected = new double[20_000];
    Arrays.setAll(expected, i -> i % 7 / 2.0);
    assertThat(new Observed(folder).series(file("long.feather")).values()).isEqualTo(expected);
  }

  @Test
  void aTextThatBeginsAsTheMagicDoesIsAText() {
    assertThat(new Observed(folder).with("y.csv", "ARROW1\n1.5\n2.5\n").series("").values())
        .containsExactly(1.5, 2.5);
  }

  @Test
  void whatCannotBeReadIsRefusedByName() throws IOException {
    Observed table = new Observed(folder);
    table.refuses(
        file("types.feather") + "time = time, columns = [list]", "column 'list' holds neither");
    table.refuses(file("version1.feather"), "version 2");
    table.refuses(file("bomb.feather"), "unpacks to more than the limit");
    table.with("y.csv", Arrays.copyOf(bytes("lz4.feather"), 1500)).refuses("", "damaged Feather");
  }

  @ParameterizedTest
  @ValueSource(strings = {"zstd.feather", "row-numbers.feather", "pandas.xlsx"})
  void aChangedByteEndsInATableOrARefusal(String name) throws IOException {
    int refusals = 0;
    for (int at = 0; at < bytes(name).length; at += 23) {
      byte[] damaged = bytes(name);
      damaged[at] ^= (byte) 0xC1;
      try {
        new Observed(folder).with("y.csv", damaged).experiment("");
      } catch (InputException e) {
        refusals++;
      }
    }
    assertThat(refusals).isPositive();
  }
}
