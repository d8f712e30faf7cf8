package org.spindrift.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.experiment.DenseSeries;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesGroups;

class FooterTest {
  @TempDir Path folder;

  private List<String> warnings = List.of();

  private Observed table(String text) {
    return new Observed(folder).with("y.csv", Observed.lines(text));
  }

  private DenseSeries read(String text, String keys) {
    Study study = table(text).study(keys);
    warnings = study.warnings();
    Schedule schedule = study.points().get(0).experiment().schedule();
    return DenseSeries.of(schedule instanceof SeriesGroups groups ? groups.all().get(0) : schedule);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
          time y~1 1.5~2 2.5~Please credit the source.                        @ 4 @ ``
          time y~1 1.5~2 2.5~~Source: NOAA 2021~See page 3~~                  @ 5 @ ``
          time y~1 1.5~2 2.5~Version 2                                        @ 4 @ ``
          time y~1 1.5~2 2.5~Grand total 4                                    @ 4 @ ``
          time y~1 1.5~2 2.5~---- ---~Total 4~2 rows selected.                @ 4 @ ``
          time y~1 1.5~2 2.5~(2 rows)                                         @ 4 @ ``
          time y~1 1.5~2 2.5~~2021 data are still provisional                 @ 5 @ ``
          time y~1 1.5~2 2.5~1) estimated                                     @ 4 @ ``
          time,y~1,1.5~2,2.5~Total,4~Mean,2~Rows,2                            @ 4 @ ``
          time,y~1,1.5~2,2.5~,~2021 data are provisional,~© 2021 NOAA,        @ 5 @ ``
          time,y~1,1.5~2,2.5~"Buoy data" by Smith, Jones, and Lee, 2021       @ 4 @ ``
          time,y~1,1.5~2,2.5~1991-2020 mean,2                                 @ 4 @ ``
          time,y~1,1.5~2,2.5~Notes:~2021-03-04 sensor replaced~# end          @ 4 @ ``
          time,y~1,1.5~2,2.5~count,2~25%,1.75~max,2.5                         @ 4 @ ``
          time;y~1;1,5~2;2,5~Jahressumme;4,0~Quelle: DWD, Stand 2021          @ 4 @ ``
          time,y~1,1.5~2,2.5~,4~,2.000~N=2                                    @ 4 @ ``
          time y~1 1.5~2 2.5~© 2021~May be quoted freely~1. Estimated         @ 4 @ ``
          y,time~1.5,1~2.5,2~4,Total                                          @ 4 @ ``
          ,time,y~0,1,1.5~1,2,2.5~Total,3,4~mean,1.5,2                        @ 4 @ ``
          id,time,y~A,1,1.5~A,2,2.5~Total,3,4                                 @ 4 @ columns = y
          id,time,y~A,1,1.5~A,2,2.5~Total,,4                                  @ 4 @ group-by = id
          id,time,y~A,1,1.5~A,2,2.5~A,Total,4~Source: NOAA, 2021              @ 4 @ group-by = id
          id time y~A 1 1.5~A 2 2.5~Copyright 2021 by the weather office      @ 4 @ columns = y
          id,y~A,1.5~B,2.5~Total,4                                            @ 4 @ time = none, columns = y
          id,y~A,1.5~B,2.5~~Source: NOAA,                                     @ 5 @ time = none, columns = y
          y~1.5~2.5~~Total: 4~Compiled for teaching                           @ 5 @ ``
          1.5~2.5~END                                                         @ 3 @ ``
          time,n,value~1,mean,1.5~2,mean,2.5~Total,,4                         @ 4 @ names-from = n, columns = mean
          time,y~Mar 1 2020,1.5~Mar 2 2020,2.5~Copyright 2021,                @ 4 @ ``
          y,m,v~2020,1,1.5~2020,2,2.5~2020,Total,4                            @ 4 @ time = [y, m]
          """)
  void aFooterIsSkippedAndItsLineIsNamed(String text, int line, String keys) {
    assertThat(read(text, keys).values()).containsExactly(1.5, 2.5);
    assertThat(warnings)
        .anyMatch(each -> each.contains("y.csv:" + line + ": ") && each.contains("footer"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
          time,y~1,1.5~2,2.5~3                                   @ ``
          time,y~1,1.5~2,2.5~3,1x~Source: NOAA                   @ ``
          time,y~1,1.5~2,2.5~3,sensor was broken                 @ ``
          time,y~1,1.5~2,2.5~3,1,5                               @ ``
          time,y~1,1.5~2,2.5~O3,1.5                              @ ``
          time,y~1,1.5~2,2.5~,2                                  @ ``
          time,y~1,1.5~2,2.5~NaT,4                               @ ``
          time,y~1,1.5~2,2.5~Total,4~3,3.5                       @ ``
          time,y~1,1.5~2,2.5~A note~3                            @ ``
          time y~1 1.5~2 2.5~3 sensor was broken                 @ ``
          time,y~2020-03-01,1.5~2020-03-02,2.5~2020-03           @ ``
          time,y~2020-03-01,1.5~2020-03-02,2.5~2020-13-45,1      @ ``
          time,y~Mar 1 2020,1.5~Mar 2 2020,2.5~Mar               @ ``
          y,time~1.5,1~2.5,2~3.                                  @ ``
          id,time,y~Alpha,1,1.5~Alpha,2,2.5~Alp                  @ columns = y
          id,time,y~Alpha,1,1.5~Alpha,2,2.5~Bravo                @ columns = y
          id,time,y~Alpha,1,1.5~Alpha,2,2.5~Bravo,1              @ columns = y
          id,time,y~"Alpha",1,1.5~"Alpha",2,2.5~"Alpha","3       @ columns = y
          ,id,time,y~0,Alpha,1,1.5~1,Alpha,2,2.5~2,Alp           @ columns = y
          y~1.5~2.5~ERR                                          @ ``
          time,y~1,1.5~2,2.5~Total,4                             @ skip-footer = 0
          """)
  void aDamagedOrUnfinishedRowIsNoFooter(String text, String keys) {
    table(text).refuses(keys, "y.csv:4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
          time,y~1,1.5~2,2.5~3,                                  @ ``
          time,y~Mar 1 2020,1.5~Mar 2 2020,2.5~Apr 3 2020,NA     @ ``
          time,y,note~1,1.5,~2,2.5,~3,1,total of two gauges      @ columns = y
          id,time,y~A,1,1.5~A,2,2.5~Max,3,1                      @ columns = y
          id,time,y~A,1,1.5~Total,2,2.5~Total,3,1                @ columns = y
          id,y~A,1.5~B,2.5~New York,NA                           @ time = none, columns = y
          y~1.5~2.5~no data                                      @ missing = ["no data"]
          y,time~1.5,1~2.5,2~N/A,3                               @ ``
          """)
  void aLastRowWithWordsIsStillARow(String text, String keys) {
    assertThat(read(text, keys).cycles()).isEqualTo(3);
    assertThat(warnings).noneMatch(each -> each.contains("footer"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r"})
  void theAdvisedKeySkipsWhatIsInDoubt(String end) {
    String text = "time,y~1,1.5~2,2.5~,2~~8~".replace("~", end);
    table(text).refuses("", "y.csv:4", "set skip-footer = 3");
    assertThat(read(text, "skip-footer = 3").values()).containsExactly(1.5, 2.5);
    table(text).refuses("skip-footer = 7", "lower skip-footer");
  }

  @Test
  void aRowInWhichEveryColumnIsAddedUpIsSkipped() {
    String text = "time,y~1,0.1~2,0.2~4,0.4~7,0.7";
    assertThat(read(text, "").values()).containsExactly(0.1, 0.2, 0.4);
    assertThat(warnings).anyMatch(each -> each.contains("y.csv:5: the last row is skipped"));
    assertThat(read(text, "skip-footer = 0").cycles()).isEqualTo(4);
    assertThat(read(text.replace("7,", "5,"), "").cycles()).isEqualTo(4);
  }

  @Test
  void aLastValueThatIsTheSumOfALoneColumnIsNamed() {
    assertThat(read("y~0.1~0.2~0.4~0.7", "").cycles()).isEqualTo(4);
    assertThat(warnings).anyMatch(each -> each.contains("y.csv:5: the last row is the sum"));
  }

  /** Rows have 16 bytes, so these footers lie before, across and after the end of a buffer. */
  @ParameterizedTest
  @ValueSource(ints = {8189, 8190, 8191, 12_285, 12_286, 16_382})
  void aFooterIsFoundWhereverABufferEnds(int rows) {
    StringBuilder text = new StringBuilder("label,time,y   \n");
    IntStream.range(0, rows).forEach(i -> text.append("%05d,%05d,1.5\n".formatted(i, i)));
    text.append("Total,99999,1e4\nCompiled for teaching, by the office.\n");
    assertThat(read(text.toString(), "columns = y").values()).hasSize(rows).containsOnly(1.5);
    assertThat(read(text.toString(), "columns = y, skip-footer = 3").cycles()).isEqualTo(rows - 1);
  }
}
