package org.spindrift.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.experiment.DenseSeries;

/** Every real table as it was published. The expected figures are those of pandas. */
@Tag("real-data")
class RealTablesTest {
  private static final Path DATA = Path.of("../shared/data").toAbsolutePath();

  @TempDir Path folder;

  private static String file(String name) {
    if (!Files.isDirectory(DATA)) {
      System.out.println("Skipped: this test reads " + DATA + ", which is absent.");
    }
    assumeTrue(Files.isDirectory(DATA), DATA + " is absent");
    return "file = \"" + DATA.resolve(name) + "\", ";
  }

  /** The last figure is the sum of each value times its model time, which ties the two together. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          buoy-46259/buoy.csv | columns = wtmp | 2022-01-16T00:26:00Z | 10195 | 10190 | 138326.1 | 15220455.6375
          buoy-46259/sst.csv | columns = analysed_sst | 2022-01-16T12:00:00Z | 210 | 210 | 2847.158726 | 313690.984534
          as-saved/buoy_46259_2017_2019.csv | missing = 999 | 2017-01-01T00:00:00Z | 50900 | 50897 | 768271.1 | 428663186.002
          as-saved/46097.txt | time = [YY, MM, DD, hh, mm], columns = WVHT | 2019-02-16T00:00:00Z | 6490 | 2164 | 4721.9 | 103520.179167
          as-saved/46097.txt | time = [YY, MM, DD, hh, mm], columns = PRES | 2019-02-16T00:00:00Z | 6490 | 6490 | 6598308.4 | 150301032.796
          as-saved/CRNS0101-05-2019-AZ_Tucson_11_W.txt | time = [2, 3], columns = 9, missing = -9999 | 2019-01-01T16:10:00Z | 4 | 3 | 10.8 | 0.0774305555556
          soil-bedford/IN_Bedford_5_WNW.txt | time = LST_DATE, columns = SOIL_TEMP_100_DAILY, missing = [-9999, -99] | 2007-10-03T00:00:00Z | 3655 | 2940 | 38941.4 | 86145435.8
          soil-bedford/IN_Bedford_5_WNW.txt | time = LST_DATE, columns = SOIL_MOISTURE_5_DAILY, missing = [-9999, -99] | 2007-10-03T00:00:00Z | 3655 | 2771 | 877.323 | 1941458.888
          pound-dollar/sv.dat | columns = 1 | none | 945 | 945 | -33.3681930048 | -12314.5199591
          """)
  void eachIsReadAsPandasReadsIt(
      String name, String keys, String start, int cycles, long present, double sum, double moment) {
    DenseSeries series = new Observed(folder).series(file(name) + keys);
    assertThat(series.timestamps().length == 0 ? "none" : DateParser.format(series.timestamps()[0]))
        .isEqualTo(start);
    assertThat(series.cycles()).isEqualTo(cycles);
    int[] rows =
        IntStream.range(0, cycles).filter(row -> !Double.isNaN(series.values()[row])).toArray();
    assertThat((long) rows.length).isEqualTo(present);
    assertThat(Arrays.stream(rows).mapToDouble(row -> series.values()[row]).sum())
        .isCloseTo(sum, withinPercentage(1e-8));
    assertThat(
            Arrays.stream(rows)
                .mapToDouble(row -> series.values()[row] * series.times()[row])
                .sum())
        .isCloseTo(moment, withinPercentage(1e-8));
  }

  @Test
  void unitsAreKeptAndAnUndeclaredCodeIsRefused() {
    Observed table = new Observed(folder);
    assertThat(
            table
                .experiment(
                    file("as-saved/46097.txt") + "time = [YY, MM, DD, hh, mm], columns = wspd")
                .sensorSummaries()
                .get(0)
                .units())
        .containsExactly("m/s");
    table.refuses(file("as-saved/buoy_46259_2017_2019.csv"), "999 looks like a code");
    table.refuses(
        file("soil-bedford/IN_Bedford_5_WNW.txt")
            + "time = lst_date, columns = soil_moisture_5_daily, missing = -9999",
        ".txt:2",
        "-99 looks like a code");
    table.refuses(
        file("as-saved/CRNS0101-05-2019-AZ_Tucson_11_W.txt") + "time = [2, 3], columns = 9",
        ".txt:1",
        "-9999 looks like a code");
  }
}
