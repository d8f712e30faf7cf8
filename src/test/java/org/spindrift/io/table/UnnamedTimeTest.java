package org.spindrift.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.experiment.DenseSeries;

/** The texts are as pandas' to_csv and to_string, and R's write.csv and write.table, write them. */
class UnnamedTimeTest {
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
          ,y~2021-03-01,1.5~2021-03-03,2.5                                   @ ``
          ,0~2021-03-01,1.5~2021-03-03,2.5                                   @ ``
          ,5,10~2021-03-01,7.5,1.5~2021-03-03,7.5,2.5                        @ columns = 10
          ;y;z~01.03.2021;1,5;7~03.03.2021;2,5;7                             @ columns = y
          "","y"~"2021-03-01",1.5~"2021-03-03",2.5                           @ ``
          Unnamed: 0,y~2021-03-01,1.5~2021-03-03,2.5                         @ ``
          ,Unnamed: 0,y~0,2021-03-01,1.5~1,2021-03-03,2.5                    @ ``
          ,time,y~2021-03-01,00:00,1.5~2021-03-03,00:00,2.5                  @ ``
          index,y~2021-03-01,1.5~2021-03-03,2.5                              @ ``
          ,,y~S1,2021-03-01,1.5~S1,2021-03-03,2.5                            @ ``
          Unnamed: 0,date,y~0,2021-03-01,1.5~1,2021-03-03,2.5                @ ``
          2021-03-01,1.5~2021-03-03,2.5                                      @ ``
          2021-03-01 00:00 1.5~2021-03-03 00:00 2.5                          @ ``
          y~2021-03-01,1.5~2021-03-03,2.5                                    @ columns = y
          "y"~"2021-03-01" 1.5~"2021-03-03" 2.5                              @ ``
          "z" "y"~"2021-03-01" 7 1.5~"2021-03-03" 7 2.5~Source: NOAA 2021 @ columns = y
          "date" "y"~"1" 2021-03-01 1.5~"2" 2021-03-03 2.5                   @ ``
          date,y~7,2021-03-01,1.5~9,2021-03-03,2.5                           @ ``
          `      y~2021-03-01 00:00:00  1.5~2021-03-03 00:00:00  2.5`        @ columns = y
          """)
  void datesInAColumnWithoutANameAreTheTimes(String text, String keys) {
    DenseSeries series = table(text).series(keys);
    assertThat(series.timestamps())
        .containsExactly(
            Observed.micros("2021-03-01T00:00:00Z"), Observed.micros("2021-03-03T00:00:00Z"));
    assertThat(series.values()).containsExactly(1.5, 2.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
          ,y~0,1.5~2,2.5~4,3.5                          @ 0    @ ``
          ,y,z~1871,1.5,7~1873,2.5,7~1875,3.5,7         @ 1871 @ columns = y
          ,time,y~0,5,1.5~1,7,2.5~2,9,3.5               @ 5    @ ``
          Unnamed: 0,t,y~0,5,1.5~1,7,2.5~2,9,3.5        @ 5    @ time = t
          "t" "y"~"1" 5 1.5~"2" 7 2.5~"3" 9 3.5         @ 5    @ time = t
          `   t    y~0  5  1.5~1  7  2.5~2  9  3.5`     @ 5    @ time = t, columns = y
          """)
  void anIndexOfNumbersIsTheTimeOnlyWhereThereIsNoOther(String text, double first, String keys) {
    DenseSeries series = table(text).series(keys);
    assertThat(series.times()).containsExactly(first, first + 2, first + 4);
    assertThat(series.values()).containsExactly(1.5, 2.5, 3.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
          ,,y~7,1,1.5~7,2,2.5                           @ ``          @ set time
          ,,y~2021-03-01,2021-03-02,1.5                 @ ``          @ set time
          ,year,y~0,1871,1.5~1,1875,2.5                 @ columns = y @ set time
          ,year,y~1800,1871,1.5~1801,1875,2.5           @ columns = y @ set time
          ,seen,y~1800,2021-03-01,1.5~1801,2021-03-05,2.5 @ columns = y @ set time
          ,seen,y~0,2021-03-01,1.5~1,2021-03-05,2.5     @ columns = y @ set time
          2021-03-01,6,1.5~2021-03-01,18,2.5            @ columns = 3 @ set time
          date,y~2021-03-01,1,5~2021-03-03,2,5          @ columns = y          @ the row has 3 cells
          time,y~1,1,5~2,2,5~3,3,5                      @ ``          @ the row has 3 cells
          time y~1 1.5 0~2 2.5 0~3 3.5 1                @ ``          @ the row has 3 cells
          """)
  void anIndexThatIsInDoubtIsRefused(String text, String keys, String message) {
    table(text).refuses(keys, message);
  }

  @Test
  void datesBesideANumericColumnOfTimesAreNamed() {
    assertThat(table(",time,y~2021-03-01,6,1~2021-03-02,18,1").study("").warnings())
        .anyMatch(warning -> warning.contains("column 1 may hold their dates"));
  }
}
