package org.spindrift.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.experiment.DenseSeries;
import org.spindrift.experiment.data.SeriesGroups;

/** Tables as people type them, and as spreadsheets and other systems save them. */
class SavedAgainTest {
  @TempDir Path folder;

  private Observed table(String text) {
    return new Observed(folder).with("y.csv", Observed.lines(text));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
          y,time~#DIV/0!,1~-1.5,2~2.5,3                           @ ``
          time,y~1,#VALUE!~2,–1.5~3,２．５                        @ ``
          time,y (m)~1,~2,-1.5 m~3,2.5m                           @ ``
          Obs Time,Sea Level（m）~1,~2,-1.5~3,2.5                 @ time = obs_time, columns = seaLevel
          time,y,Remarks~1,,lost~2,-1.5,~3,2.5,checked            @ ``
          time,Ho\u0308he~1,~2,-1.5~3,2.5                         @ columns = "Höhe"
          time,n,value~1,sst,~2,SST.,-1.5~3,ｓｓｔ,2.5            @ names-from = n, columns = sst
          time,y~Mar 1 2020,NA~Mar 2 2020,-1.5~Mar 3 2020,2.5     @ ``
          year,month,day,y~2021.0,3.0,1.0,~2021.0,3.0,2.0,-1.5~2021.0,3.0,3.0,2.5 @ time = [year, month, day]
          name,y~north,~south,-1.5~east,2.5                       @ time = none, columns = y
          name,y~,-~north,n/a~~south,-1.5~   ~east,2.5            @ time = none, columns = y
          NA,~-1.5,~2.5,                                          @ ``
          """)
  void eachFormGivesTheSameValues(String text, String keys) {
    assertThat(table(text).series(keys).values()).isEqualTo(new double[] {Double.NaN, -1.5, 2.5});
  }

  @Test
  void aMistypedFirstRowIsNotTakenForUnits() {
    table("name,y~north,about 3~south,1").refuses("time = none, columns = y", "y.csv:2", "about 3");
  }

  @Test
  void anAccentIsTheSameComposedOrNot() {
    var groups =
        (SeriesGroups) table("id,time,y~é,1,1~e\u0301,2,2").experiment("group-by = id").schedule();
    assertThat(DenseSeries.of(groups.all().get(0)).values()).containsExactly(1, 2);
  }

  @Test
  void groupsThatDifferOnlyInCaseAreNamed() {
    assertThat(table("id,time,y~Oslo,1,1~OSLO,2,2").study("group-by = id").warnings())
        .anyMatch(warning -> warning.contains("two groups of 'Oslo' and 'OSLO'"));
  }

  @Test
  void aFlagThatDiffersOnlyInCaseFromAKeptOneIsNamed() {
    Observed table = table("time,y,flag~1,1,good~2,2,Good");
    assertThat(table.study("quality { column = flag, keep = [good] }").warnings())
        .anyMatch(warning -> warning.contains("'Good'") && warning.contains("quality.keep"));
  }
}
