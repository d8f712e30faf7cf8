package org.spindrift.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.experiment.DenseSeries;

class TimeFormsTest {
  @TempDir Path folder;

  /** Takes the header of the times, and then each time, parted by tildes. */
  private Observed table(String times) {
    return new Observed(folder)
        .with(
            "y.csv", Observed.lines(times).replaceAll("(?m)$", ";1").replaceFirst(";1\n", ";y\n"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
          time~2020-03-04T00:05:00Z~2020-03-14T16:10:00Z              @ ``
          Timestamp~2020-03-04 00:05~2020-03-14 16:10:00.000000000    @ ``
          time~2020-03-04T01:05+01:00~2020-03-14 10:40:00 -0530       @ ``
          time~2020-03-04 00:05:00 UTC~2020-03-14T18:10+02            @ ``
          time~2020-3-4 0:5:00~2020/3/14 16:10                        @ ``
          time~20200304T0005~20200314T161000Z                         @ ``
          time~202003040005~202003141610                              @ ``
          time~20200304000500~20200314161000                          @ ``
          time~04/03/2020 00:05~14/03/2020 16:10                      @ ``
          time~3/4/2020 12:05 AM~3/14/2020 4:10 PM                    @ ``
          time~04.03.2020 00:05~14.03.2020 16:10                      @ ``
          time~04-Mar-2020 00:05~March 14, 2020 16:10                 @ ``
          time~2020-064T00:05~2020-074T16:10                          @ ``
          time~2020-03-04 01:05~2020-03-14 17:10                      @ time-zone = Europe/Paris
          time~04/03/20 0005~14/03/20 1610                            @ time-format = "dd/MM/yy HHmm"
          time~04/03/20T00h05~14/03/20T16h10                          @ time-format = "%d/%m/%yT%Hh%M"
          time~1583280300~1584202200                                  @ time-format = "seconds since 1970-01-01"
          time~43894,0034722222~43904,6736111111                      @ time-format = "days since 1899-12-30"
          date;time~2020-03-04;00:05~2020-03-14;16:10                 @ time = [date, time]
          d;t~20200304;5~20200314;1610                                @ time = [d, t]
          YY;MM;DD;hh;mm~2020;03;04;00;05~2020;3;14;16;10             @ time = [YY, MM, DD, hh, mm]
          year;doy;hhmm~2020;64;0005~2020;74;1610                     @ time = [year, doy, hhmm]
          YY;MM;DD;hh;mm~20;03;04;00;05~20;3;14;16;10                 @ time = [YY, MM, DD, hh, mm]
          time~3/4/20 0:05~3/14/20 16:10                              @ ``
          time~04/03/20 00:05~14/03/20 16:10                          @ ``
          time~4.3.20 0:05~14.3.20 16:10                              @ ``
          time~04-Mar-20 00:05~14-Mar-20 16:10                        @ ``
          time~20-03-04 00:05~20-03-14 16:10                          @ time-format = year-first
          time~4/3/2020 0:5~14/3/2020 16:10                           @ time-format = "dd/MM/yyyy HH:mm"
          time~3/4/20 12:05 am~3/14/20 4:10 PM                        @ time-format = "%-m/%-d/%y %I:%M %p"
          time~Wed Mar  4 00:05:00 2020~Sat Mar 14 16:10:00 2020      @ time-format = "%a %b %e %T %Y"
          time~2020-03-04 00:05:00.0Z~2020-03-14 17:10:00.000+01:00   @ time-format = "%F %H:%M:%S.%f%z"
          time~202003040005~202003141610                              @ time-format = "%Y%m%d%H%M"
          time~4 March 2020 00:05~14 March 2020 16:10                 @ time-format = "%d %B %Y %R"
          time~1583280300~1584202200                                  @ time-format = "%s", time-zone = Europe/Paris
          time~1583280300000000000~1584202200000000000                @ ``
          Date;Time~2020-03-04;00:05~2020-03-14;16:10                 @ ``
          Date;Time~2020-03-04;01:05+01:00~2020-03-14;16:10Z          @ ``
          Date;Hour;Minute~2020-03-04;0;5~2020-03-14;16;10            @ ``
          Date;Hour;Minute~2020-03-04;0;5~2020-03-14;16;10            @ time = [Date, Hour]
          Date;HHMM~20200304;5~20200314;1610                          @ ``
          d;t~2020-03-04 00:00;5~2020-03-14 00:00;1610                @ time = [d, t]
          d;t~43894;0:05~43904;16:10                                  @ time = [d, t], time-format = "days since 1899-12-30"
          d;t~04/03/20;0:05~14/03/20;16:10                            @ time = [d, t], time-format = "dd/MM/yy"
          time;hour~2020-03-04 00:05;0~2020-03-14 16:10;16            @ columns = y
          """)
  void everyFormGivesTheSameInstants(String times, String keys) {
    assertThat(table(times).series(keys).timestamps())
        .containsExactly(
            Observed.micros("2020-03-04T00:05:00Z"), Observed.micros("2020-03-14T16:10:00Z"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
          date~1998-03-01            @ ``
          time~19980301              @ ``
          time~1998030100            @ ``
          time~1998-03               @ ``
          time~1998-02-28 24:00      @ ``
          time~01/03/1998            @ time-format = day-first
          time~03/01/1998            @ time-format = month-first
          time~01/03/98              @ time-format = "dd/MM/yy"
          time~199803                @ time-format = yyyyMM
          year;month~1998;3          @ time = [year, month]
          time~03/1998               @ ``
          time~1998M03               @ ``
          time~1998-02-28 24:00      @ time-format = "%F %R"
          Date;Hour~1998-02-28;24    @ ``
          """)
  void aDayOrAMonthBeginsAtMidnight(String times, String keys) {
    assertThat(table(times).series(keys).timestamps())
        .containsExactly(Observed.micros("1998-03-01T00:00:00Z"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
          Date;Hour~2021-03-13;12~2021-03-13;18~2021-03-13;24           @ time = Date
          Date;Hour~2021-03-13;12.0~2021-03-13;18.0~2021-03-14;0.0      @ ``
          Date;Time~2021-03-13;1200~2021-03-13;1800~2021-03-14;0        @ ``
          Date;Time~2021-03-13;0.5~2021-03-13;0.75~2021-03-14;0         @ ``
          date;HE~3/13/21;12~3/13/21;18~3/13/21;24                      @ ``
          YYYYMMDD;HH~20210313;12~20210313;18~20210313;24               @ time = YYYYMMDD
          yr;mo;dy;hr~2021;3;13;12~2021;3;13;18~2021;3;14;0             @ time = [yr, mo, dy]
          """)
  void hoursBesideTheDateAreNeverDropped(String times, String keys) {
    DenseSeries series = table(times).series(keys);
    assertThat(series.times()).containsExactly(0, 0.25, 0.5);
    assertThat(series.timestamps()[0]).isEqualTo(Observed.micros("2021-03-13T12:00:00Z"));
  }

  @Test
  void aPartOfTheTimeThatIsLeftOutIsNamed() {
    Observed daily = table("Date;Time~2021-03-13;07:10~2021-03-14;09:30");
    assertThat(daily.series("time = Date, columns = y").times()).containsExactly(0, 1);
    assertThat(daily.study("time = Date, columns = y").warnings())
        .singleElement()
        .asString()
        .contains("time = [Date, Time]");
    assertThat(daily.study("time = [Date, none], columns = y").warnings()).isEmpty();
    assertThat(
            table("year;month~2020;1~2020;2")
                .study("time = year, columns = y", "time-unit = null")
                .warnings())
        .anyMatch(warning -> warning.contains("column 'month'"));
  }

  @Test
  void aRecordOfShortYearsStaysInOnePiece() {
    assertThat(table("time~31/12/68~01/01/69").series("").timestamps())
        .containsExactly(
            Observed.micros("1968-12-31T00:00:00Z"), Observed.micros("1969-01-01T00:00:00Z"));
  }

  @Test
  void aDateAndItsClockAreOneCellBetweenSpaces() {
    assertThat(
            new Observed(folder)
                .with("y.csv", "time y\n2020-03-04 00:05 7\n")
                .series("")
                .timestamps())
        .containsExactly(Observed.micros("2020-03-04T00:05:00Z"));
  }

  @Test
  void largeNumbersStayNumbersWhereTheyMayBeModelTime() {
    assertThat(table("time~1583280300~1584202200").series("", "time-unit = null").times())
        .containsExactly(1583280300, 1584202200);
    assertThat(table("time~20200304").series("time-format = number").times())
        .containsExactly(20200304);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
          time~03/04/2020~04/04/2020         @ `` @ y.csv:2: column 'time': '03/04/2020' may have the day or the month first; set time-format
          time~13/04/2020~04/14/2020         @ `` @ y.csv:3: column 'time'
          time~04/14/2020~13/04/2020         @ `` @ y.csv:3: column 'time'
          time~13/04/20                      @ `` @ set time-format
          time~2020-02-28~2020-02-30         @ `` @ y.csv:3: column 'time'
          time~2020-02-28 25:00              @ `` @ y.csv:2: column 'time'
          time~2020-02-28 12.30              @ `` @ y.csv:2: column 'time'
          time~2020-02-28 12:00 EST          @ `` @ y.csv:2: column 'time'
          time~20200228~20200230             @ `` @ y.csv:3: the time 20200230 is no date
          time~202012~202101                 @ `` @ time-format = yyyyMM
          time~1~2020-01-01                  @ `` @ y.csv:3: column 'time'
          time~2020-01-01~2020-01-02T00:00+02 @ `` @ set time-zone
          time~2020-10-25 02:30              @ time-zone = Europe/Paris @ occurs twice
          time~2020-01-01 03:00              @ time-format = "yyyy-MM-dd hh:mm" @ is not a date in the given time-format
          time~2020-01-01                    @ time-format = "yyyy-mm-dd" @ time-format needs
          date;time~2020-01-01;12            @ `` @ set time = [date, time]
          time~21/03/13~21/03/14             @ `` @ year-first
          Date;Hour~2020-01-01;1~2020-01-01;25 @ `` @ y.csv:3: column 'Hour'
          """)
  void aTimeInDoubtIsRefused(String times, String keys, String message) {
    table(times).refuses(keys, message);
  }
}
