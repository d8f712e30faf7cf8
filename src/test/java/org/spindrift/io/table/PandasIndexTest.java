package org.spindrift.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.experiment.DenseSeries;

/**
 * The files are from pandas' to_parquet. Each frame has y = [1.5, 2.5], and the index that its name
 * says: of 1 March and 1 April 2021, or of the years 1871 and 1873.
 */
class PandasIndexTest {
  @TempDir Path folder;

  private static String file(String name) {
    return "file = \"%s\""
        .formatted(Path.of("src/test/resources/pandas", name + ".parquet").toAbsolutePath());
  }

  private DenseSeries read(String name) {
    DenseSeries series = new Observed(folder).series(file(name));
    assertThat(series.values()).containsExactly(1.5, 2.5);
    return series;
  }

  @ParameterizedTest
  @CsvSource({
    "unnamed, 04-01",
    "named, 04-01",
    "zoned, 04-01",
    "levels, 04-01",
    "filtered, 04-01",
    "sliced, 04-01",
    "months, 04-01",
    "days, 04-01",
    "weeks, 03-29"
  })
  void anIndexOfDatesIsTheTimeAndNoIndexIsAValue(String name, String secondDay) {
    assertThat(read(name).timestamps())
        .containsExactly(
            Observed.micros("2021-03-01T00:00:00Z"),
            Observed.micros("2021-" + secondDay + "T00:00:00Z"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"range", "named-range", "years"})
  void anIndexOfYearsIsTheTimeThoughItIsNotStored(String name) {
    assertThat(read(name).times()).containsExactly(1871, 1873);
  }

  @Test
  void theDefaultIndexLeavesTheRowsCountedFromOne() {
    assertThat(read("default-range").times()).containsExactly(1, 2);
  }

  @Test
  void anIndexIsNotTakenForTheTimeBesideAColumnThatMayBe() {
    new Observed(folder).refuses(file("other-time") + ", columns = y", "set time", "'year'");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{\"index_columns\": [{\"start\": 1, \"stop\": 3, \"step\": 0}], \"columns\": []}",
        "{\"index_columns\": [{\"start\": 1, \"stop\": 40, \"step\": 1}], \"columns\": []}"
      })
  void metadataThatIsDamagedOrOfOtherRowsGivesNoIndex(String json) {
    assertThat(PandasMetadata.parse(json, 2)).isEqualTo(PandasMetadata.NONE);
  }
}
