package org.spindrift.io.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.spindrift.io.table.FormatSamples.assertIsTheTable;
import static org.spindrift.io.table.FormatSamples.bytes;
import static org.spindrift.io.table.FormatSamples.edited;
import static org.spindrift.io.table.FormatSamples.file;
import static org.spindrift.io.table.FormatSamples.zip;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.experiment.DenseSeries;

class WorkbookTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          pandas.xlsx |
          pandas.xlsx | time-format = "dd/MM/yyyy HH:mm"
          pandas.xlsx | time-format = "days since 1899-12-30"
          pandas.xlsx | decimal = comma
          index.xlsx |
          mac.xlsx |
          mac.xlsx | sheet = old
          mac.xlsx | sheet = 2
          formulas.xlsx | columns = [sst]
          forms.xlsx | sheet = titles
          forms.xlsx | sheet = notes beside
          forms.xlsx | sheet = notes beside, columns = [sst]
          forms.xlsx | sheet = four decimals
          forms.xlsx | sheet = six decimals
          forms.xlsx | sheet = filled down
          forms.xlsx | sheet = date and time, time = [date, clock]
          forms.xlsx | sheet = text
          forms.xlsx | sheet = date and hour, time = [Date, Hour]
          forms.xlsx | sheet = two decimals
          forms.xlsx | sheet = total
          merged.xlsx | names-from = name, values-from = sst, columns = [sst]
          forms.xlsx | sheet = unit in format
          forms.xlsx | sheet = errors
          """)
  void everyFormOfTheSheetGivesTheSameTable(String name, String keys) {
    assertIsTheTable(new Observed(folder).series(file(name) + (keys == null ? "" : keys)));
  }

  @Test
  void measuredFractionsOfASecondAreKept() {
    long[] times = new Observed(folder).series(file("forms.xlsx") + "sheet = tenths").timestamps();
    assertThat(Arrays.stream(times).map(time -> time - times[0]))
        .containsExactly(0L, 100_000L, 200_000L, 300_000L, 400_000L);
  }

  @Test
  void aDateCellIsInTheTimeZone() {
    DenseSeries series = new Observed(folder).series(file("mac.xlsx") + "time-zone = Asia/Tokyo");
    assertThat(series.timestamps()[0]).isEqualTo(Observed.micros("2021-02-28T15:00:00Z"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          forms.xlsx | columns = [sst] | several sheets; set sheet to one of 'titles', 'notes beside'
          mac.xlsx | sheet = 9 | no sheet '9'; set sheet to one of 'Notes', 'Data'
          forms.xlsx | sheet = mistyped | forms.xlsx:5: column 'sst': '1O.5'
          forms.xlsx | sheet = exchanged | '13/03/2021' is text among date cells
          forms.xlsx | sheet = uncomputed, columns = [sst] | never computed
          formulas.xlsx | columns = [zeros] | never computed
          lz4.feather | sheet = 1 | not a workbook; remove sheet
          """)
  void whatIsUnclearIsRefusedByName(String name, String keys, String message) {
    new Observed(folder).refuses(file(name) + keys, message);
  }

  @Test
  void otherKindsOfWorkbookAndDamagedOnesAreRefused() throws IOException {
    Observed table = new Observed(folder);
    table.with("y.csv", new byte[] {-48, -49, 17, -32, -95, -79, 26, -31}).refuses("", "old .xls");
    table
        .with("y.csv", zip(Map.of("mimetype", new byte[1], "content.xml", new byte[1])))
        .refuses("", ".ods");
    table.with("y.csv", Arrays.copyOf(bytes("pandas.xlsx"), 3000)).refuses("", "damaged");
    table.with("y.csv", edited("pandas.xlsx", "</row>", "")).refuses("", "damaged");
  }

  @Test
  void aWorkbookThatUnpacksPastTheLimitIsRefused() throws IOException {
    Observed table = new Observed(folder);
    table
        .with("y.csv", edited("pandas.xlsx", "<sheetData>", "<sheetData>" + " ".repeat(70 << 20)))
        .refuses("", "unpacks to 70 MB", "limit", "64 MB");
    String farCells = "<row><c r=\"XFD9\"><v>1</v></c></row>".repeat(5000);
    table
        .with("y.csv", edited("pandas.xlsx", "</sheetData>", farCells + "</sheetData>"))
        .refuses("", "limit of 64 MB", "stray cells");
  }
}
