package org.spindrift.experiment.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.experiment.DenseSeries;
import org.spindrift.experiment.Study;
import org.spindrift.io.table.Observed;
import org.spindrift.settings.InputException;

/** How the times of files become model time, and model time becomes the dates of forecasts. */
class ModelClockTest {
  private static final String STEPPED = "model { type = linear, drift = null, transition = 1 }";
  private static final Path FILES = Path.of("src/test/resources/times").toAbsolutePath();

  @TempDir Path folder;

  /** Takes the header of the times, and then each time, parted by tildes. */
  private Observed table(String times) {
    String[] rows = times.split("~", -1);
    StringBuilder text = new StringBuilder(rows[0] + ";y\n");
    for (int row = 1; row < rows.length; row++) {
      text.append(rows[row]).append(';').append(row).append('\n');
    }
    return new Observed(folder).with("y.csv", text.toString());
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  private static DenseSeries series(Study study) {
    return DenseSeries.of(study.points().get(0).experiment().schedule());
  }

  private static long nextDate(Study study) {
    long[] dates = series(study).timestamps();
    return study.points().get(0).methods().get(0).horizon().date(dates[dates.length - 1], 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
          2020-01-01~2020-02-01~2020-04-01       @ 1 month  @ 0 1 3 @ 2020-05-01T00:00 @ ``
          2020-12~2021-01~2021-02                @ 1 month  @ 0 1 2 @ 2021-03-01T00:00 @ ``
          202012~202101~202102                   @ 1 month  @ 0 1 2 @ 2021-03-01T00:00 @ ``
          Dec 2020~Jan 2021~Feb 2021             @ 1 month  @ 0 1 2 @ 2021-03-01T00:00 @ ``
          2020-02-29~2020-03-31~2020-04-30       @ 1 month  @ 0 1 2 @ 2020-05-31T00:00 @ ``
          2021-01-30~2021-02-28~2021-03-30       @ 1 month  @ 0 1 2 @ 2021-04-30T00:00 @ ``
          2021-02-15~2021-03-15~2021-04-15       @ 1 month  @ 0 1 2 @ 2021-05-15T00:00 @ ``
          2021-02-15~2021-03-16~2021-04-16       @ 1 month  @ 0 1 2 @ 2021-05-16T00:00 @ ``
          2021-02-15~2021-03-16 12:00~2021-04-16 @ 1 month  @ 0 1 2 @ 2021-05-16T12:00 @ ``
          2021-06-30~2021-09-30                  @ 3 months @ 0 1   @ 2021-12-31T00:00 @ ``
          2020Q4~2021Q1~2021Q2                   @ 3 months @ 0 1 2 @ 2021-07-01T00:00 @ ``
          2018-01-01~2019-01-01~2020-01-01       @ 1 year   @ 0 1 2 @ 2021-01-01T00:00 @ ``
          2020-01-01~2020-04-01~2020-07-01       @ 1 year   @ 0 0.25 0.5 @ 2020-10-01T00:00 @ model.dt = 1 month
          2021-02-01~2021-03-01~2021-04-01       @ 1 month  @ 0 1 2 @ 2021-04-30T22:00 @ sensors.s.time-zone = Europe/Paris
          2021-03-27~2021-03-28~2021-03-29       @ 1 day    @ 0 1 2 @ 2021-03-29T22:00 @ sensors.s.time-zone = Europe/Paris
          2021-10-29~2021-10-30~2021-10-31       @ 1 day    @ 0 1 2 @ 2021-10-31T23:00 @ sensors.s.time-zone = Europe/Paris
          2018-11-03~2018-11-04~2018-11-05       @ 1 day    @ 0 1 2 @ 2018-11-06T02:00 @ sensors.s.time-zone = America/Sao_Paulo
          2021-03-28 00:00~2021-03-28 06:00      @ 6 hours  @ 0 1   @ 2021-03-28T10:00 @ sensors.s.time-zone = Europe/Paris
          2021-03-28 00:00~2021-03-28 07:00      @ 6 hours  @ 0 1   @ 2021-03-28T11:00 @ sensors.s.time-zone = Europe/Paris
          2021-03-28~2021-03-29                  @ 1 hour   @ 0 23  @ 2021-03-29T21:00 @ sensors.s.time-zone = Europe/Paris
          2021-03-01~2021-03-01 06:00            @ 1 day    @ 0 0.25 @ 2021-03-01T09:00 @ model.dt = 1 hour, forecast { cycles = 1, interval = 3 hours }
          2021-03-01 00:00:03~2021-03-01 00:09:57~2021-03-01 00:20:01 @ 10 minutes @ 0 1 2 @ 2021-03-01T00:30 @ sensors.s.time-tolerance = 4 seconds
          44268,04167~44268,08333~44268,125      @ 1 hour   @ 0 1 2 @ 2021-03-13T04:00 @ sensors.s.time-format = "days since 1899-12-30"
          44268,042~44268,083~44268,167          @ 1 hour   @ 0 1 3 @ 2021-03-13T05:00 @ sensors.s { time-format = "days since 1899-12-30", decimal = comma }
          0~1~2                                  @ 1 month  @ 0 1 2 @ 2000-04-01T00:00 @ sensors.s.time-format = "months since 2000-01-01"
          """)
  void stepsOfTheCalendarAreWholeAndGoOnInTheForecast(
      String times, String unit, String expected, String next, String keys) {
    Study study =
        table("time~" + times).study("", STEPPED, "time-unit = " + unit, "forecast = 1", keys);
    assertThat(series(study).times()).containsExactly(numbers(expected), within(1e-12));
    assertThat(nextDate(study)).isEqualTo(Observed.micros(next + ":00Z"));
    assertThat(study.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          time~2021-03-01 00:00:02~2021-03-01 00:09:57~2021-03-01 00:20:01 @ 10 minutes @ 0 1 2 @ time-tolerance
          time~2021-03-01 00:03:32~2021-03-01 00:13:22~2021-03-01 00:23:23 @ 10 minutes @ 0 1 2 @ time-tolerance
          time~2021-01-04~2021-02-01~2021-03-01~2021-04-01~2021-05-03      @ 1 month @ 0 1 2 3 4 @ time-tolerance
          time~2021-03-28T00:00+01:00~2021-03-29T00:00+02:00               @ 1 day  @ 0 1   @ time-tolerance
          time~1614556800000~1614643200000~1614816000000                   @ 1 day  @ 0 1 3 @ milliseconds since 1970
          time~44268.04167~44268.08333~44268.125                           @ 1 hour @ 0 1 2 @ days since 1899
          date~44197~44228~44256                                           @ 1 month @ 0 1 2 @ days since 1899
          time~0~24~48                                                     @ 1 day  @ 0 24 48 @ time-format
          """)
  void aGuessIsSaidAloud(String times, String unit, String expected, String warning) {
    Study study = table(times).study("", STEPPED, "time-unit = " + unit);
    assertThat(series(study).times()).containsExactly(numbers(expected), within(1e-12));
    assertThat(study.warnings()).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      quoteCharacter = '`',
      emptyValue = "",
      textBlock =
          """
          time (h)~0~12~36                                    @ ``
          time~0~720~2160                                     @ time-format = minutes
          elapsed_s~0~43200~129600                            @ time = elapsed_s
          time~00:00:00~12:00:00~36:00:00                     @ ``
          time~0 days 00:00:00~0 days 12:00:00~1 days 12:00:00 @ ``
          time~0                                              @ file = "$/none.nc", variable = y
          time~0                                              @ file = "$/durations.parquet", columns = y, time = s
          time~0                                              @ file = "$/durations.parquet", columns = y, time = ms
          time~0                                              @ file = "$/durations.parquet", columns = y, time = us
          time~0                                              @ file = "$/durations.parquet", columns = y, time = ns
          time~0                                              @ file = "$/durations.parquet", columns = y, time = [date, clock]
          time~0                                              @ file = "$/durations.parquet", columns = y
          """)
  void durationsAreInTheModelsUnit(String times, String keys) {
    Study study = table(times).study(keys.replace("$", FILES.toString()));
    assertThat(series(study).times()).containsExactly(0, 0.5, 1.5);
    assertThat(study.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "noleap-days.nc, 1 day, 0 1 2, 2020-03-01T00:00",
    "noleap-months.nc, 1 month, 0 1 2, 2020-04-16T00:00",
    "360-days.nc, 1 day, 0 1 2 3, 2021-03-02T12:00"
  })
  void aModelCalendarHasItsOwnDays(String file, String unit, String expected, String next) {
    String keys = "file = \"%s\", variable = y".formatted(FILES.resolve(file));
    Study study = new Observed(folder).study(keys, STEPPED, "time-unit = " + unit, "forecast = 1");
    assertThat(series(study).times()).containsExactly(numbers(expected));
    assertThat(series(study).timestamps()).isSorted().doesNotHaveDuplicates();
    assertThat(nextDate(study)).isEqualTo(Observed.micros(next + ":00Z"));
    assertThat(study.warnings()).isEmpty();
  }

  @Test
  void periodsAndThePriorFollowTheSensorsClock() {
    DenseSeries series =
        table("time~2021-02-01~2021-03-01~2021-04-01~2021-05-01~2021-06-01")
            .series(
                "time-zone = Europe/Paris, from = \"2021-03-01T00:00+01:00\", until = 2021-05-31,"
                    + " withhold.from = \"2021-05-01T00:00+02:00\"",
                STEPPED,
                "time-unit = 1 month, prior.time = \"2020-12-01T00:00+01:00\"");
    assertThat(series.values()).containsExactly(2, 3, 4);
    assertThat(series.start()).isEqualTo(-3);
    assertThat(series.withheld().stream()).containsExactly(2);
  }

  @Test
  void aDateInAKeyIsInUtcWhateverTheZoneOfTheRows() {
    Observed rows = table("time~2021-03-01 00:00~2021-03-01 01:00~2021-03-01 02:00");
    String sensor = "time-zone = Europe/Paris, from = 2021-03-01";

    assertThat(rows.series(sensor, STEPPED, "time-unit = 1 hour").values()).containsExactly(2, 3);
    assertThat(rows.study(sensor, STEPPED, "time-unit = 1 hour").warnings())
        .anyMatch(warning -> warning.contains("from names no zone"));
  }

  @Test
  void aWithheldBlockMayBeAMonth() {
    DenseSeries series =
        table("time~2021-01-01~2021-01-31~2021-02-01~2021-02-28")
            .series("withhold { share = 0.5, block = 1 month }");
    assertThat(series.withheld().stream().boxed().toList()).isIn(List.of(0, 1), List.of(2, 3));
  }

  @Test
  void eachGroupHasStepsOfItsOwn() {
    Schedule groups =
        table(
                "id;time~a;2021-03-01 00:00:02~b;2021-03-01 00:05:01~a;2021-03-01"
                    + " 00:09:59~b;2021-03-01 00:14:58")
            .experiment(
                "time-tolerance = 5 seconds", STEPPED, "time-unit = 10 minutes, group-by = id")
            .schedule();
    assertThat(groups.series().get(0).times()).containsExactly(0, 1);
    assertThat(groups.series().get(1).times()).containsExactly(0.5, 1.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          file = "./y.csv", columns = y
          file = u.csv
          """)
  void aForcingHasTheTimesOfItsSensor(String forcing) {
    Study study =
        table("when~01/02/21 00:00:02~01/02/21 00:10:03~01/02/21 00:19:58")
            .with(
                "u.csv",
                "time,u\n2021-01-31 23:00:01,1\n2021-01-31 23:10:04,2\n2021-01-31 23:20:00,3\n")
            .study(
                "time = when, time-format = day-first, time-zone = Europe/Paris, time-tolerance = 5"
                    + " s",
                STEPPED,
                "time-unit = 10 minutes, model.offset { %s }".formatted(forcing));
    assertThat(series(study).times()).containsExactly(0, 1, 2);
    assertThat(study.points().get(0).forcing())
        .singleElement()
        .satisfies(table -> assertThat(table.times()).containsExactly(0, 1, 2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          2021-03-01 00:00~2021-03-01 01:04 @ time-unit = 1 hour @ time-tolerance
          2021-03-01 00:00~2021-03-01 01:00:20 @ time-unit = 1 hour, sensors.s.time-tolerance = 5 s @ time-tolerance
          2021-03-01 00:00~2021-03-01 00:00:10 @ time-unit = 1 hour @ time-tolerance
          2021-01-01~2021-02-01 @ time-unit = 30 days @ time-unit = 1 month
          2021-01-01~2021-02-01 @ time-unit = 1.5 months @ whole number of months
          2021-01-01~2021-02-01 @ model.dt = 1 month @ months differ in length
          1~2 @ model.dt = 1 hour, time-unit = null @ time-unit is missing
          23:00:00~00:00:00 @ time-unit = 1 hour @ without its date
          """)
  void whatFitsNoStepIsRefused(String times, String keys, String message) {
    assertThatThrownBy(() -> table("time~" + times).study("", STEPPED, keys))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }
}
