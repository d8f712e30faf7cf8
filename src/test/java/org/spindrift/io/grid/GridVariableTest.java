package org.spindrift.io.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.DateTimeException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.spindrift.io.files.Location;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.settings.InputException;

class GridVariableTest {
  private static final long[] DAYS =
      Stream.of("02-28", "02-29", "03-01")
          .mapToLong(day -> Samples.micros("2020-" + day + "T00:00:00Z"))
          .toArray();

  static Stream<Arguments> forms() {
    return Stream.of(
            Stream.of("classic", "offsets", "cdf5", "hdf5")
                .flatMap(
                    file ->
                        Stream.of(
                                "plain",
                                "nan",
                                "unwritten",
                                "coded",
                                "packed",
                                "ranged",
                                "physical",
                                "bounded",
                                "unsigned")
                            .map(name -> Arguments.of(file, name))),
            Stream.of("cdf5", "hdf5")
                .flatMap(
                    file ->
                        Stream.of("u1", "u2", "u4", "i8", "u8")
                            .map(name -> Arguments.of(file, name))),
            Stream.of(
                Arguments.of("classic", "turned"),
                Arguments.of("hdf5", "squeezed"),
                Arguments.of("hdf5", "ocean/inner"),
                Arguments.of("southwards", "plain"),
                Arguments.of("curved", "plain")))
        .flatMap(each -> each);
  }

  /** Arrays, since AssertJ's element-wise comparisons hold NaN unequal to itself. */
  private static void assertIsClean(GridVariable field) {
    assertThat(field.frames()).isEqualTo(3);
    for (int day = 0; day < 3; day++) {
      assertThat(field.frame(day)).isEqualTo(Samples.frame(day));
    }
  }

  private static GridVariable boxed(String name, String variable, LatLonBox box) {
    return GridVariable.open(
        List.of(at(name)), new GridVariable.Request(variable, Optional.of(box), true));
  }

  private static Location at(String name) {
    return Location.of(Samples.FOLDER.resolve(name).toString());
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyWayToStoreAFieldGivesTheSameValuesAndDates(String file, String variable) {
    GridVariable field = Samples.open(file + ".nc", variable);
    assertIsClean(field);
    assertThat(field.times().micros()).containsExactly(DAYS);
    assertThat(field.mesh().latitude(7)).isEqualTo(51);
    assertThat(field.mesh().longitude(7) % 360).isZero();
  }

  @ParameterizedTest
  @MethodSource("forms")
  void aBoxGivesItsPartOfEveryForm(String file, String variable) {
    GridVariable field = boxed(file + ".nc", variable, new LatLonBox(50.5, 60, -1, 1));
    assertThat(field.frame(2)).containsExactly(187, 188, 189, 195, 196, 197);
  }

  @Test
  void aLoneRecordVariableIsNotPadded() {
    assertIsClean(Samples.open("lone.nc", "plain"));
  }

  @Test
  void aChunkThatWasNeverWrittenIsMissingAndNotZero() {
    GridVariable field = Samples.open("hdf5.nc", "sparse");
    assertThat(Arrays.stream(field.frame(0)).allMatch(Double::isNaN)).isTrue();
    assertThat(field.frame(2)).isEqualTo(Samples.frame(2));
  }

  @Test
  void aBoxCrossesTheSeamOfAGlobalGridWhoseRepeatedColumnCountsOnce() {
    assertThat(Samples.open("globe.nc", "plain").mesh().columns()).isEqualTo(360);
    GridVariable field = boxed("globe.nc", "plain", new LatLonBox(-90, 90, -2, 2));
    assertIsClean(field);
    assertThat(field.mesh().longitudes()).containsExactly(-2, -1, 0, 1, 2);
    assertThat(boxed("globe.nc", "plain", new LatLonBox(-90, 90, 179, -179)).mesh().longitudes())
        .containsExactly(179, 180, 181);
  }

  @Test
  void filesOfOneDayTakeTheirTimeFromAScalarOrFromTheirCoverage() {
    GridVariable field =
        GridVariable.open(
            Stream.of("c", "a", "b").map(name -> at("days/" + name + ".nc")).toList(),
            new GridVariable.Request("plain", Optional.empty(), true));
    assertIsClean(field);
    assertThat(field.times().micros()).containsExactly(DAYS);
  }

  @Test
  void levelsKeepTheirOrderAndKnowTheSurface() {
    GridVariable field = Samples.open("deep.nc", "plain");
    assertThat(field.levels().values()).containsExactly(20, 10, 0);
    assertThat(field.levels().surface()).isEqualTo(2);
    assertThat(field.at(new int[] {7, 22, 37}))
        .containsExactly(128, 118, 108, 168, 158, 148, 208, 198, 188);
  }

  @Test
  void aModelCalendarGivesDatesUnlessNumbersAreAskedFor() {
    assertThat(Samples.open("calendar.nc", "plain").times().base().calendar())
        .isEqualTo(CfCalendar.DAYS_360);
    assertThat(
            GridVariable.open(
                    List.of(at("calendar.nc")),
                    new GridVariable.Request("plain", Optional.empty(), false))
                .times()
                .numbers())
        .containsExactly(0, 1, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "classic.nc, plian, choose from [plain",
    "deep.nc, members, dimension 'number'",
    "classic.nc, lat, has no longitude",
    "make.py, plain, not a NetCDF file",
    "absent.nc, plain, there is no file",
    "vast.nc, plain, '1,600,000,000 values'"
  })
  void whatIsNoGridIsRefused(String file, String variable, String reason) {
    assertThatThrownBy(() -> Samples.open(file, variable))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(file, reason);
  }

  @Test
  void aBoxMakesAVastGridReadableAndOneOutsideIsRefused() {
    assertThat(boxed("vast.nc", "plain", new LatLonBox(1, 1.009, 2, 2.004)).frame(0)).hasSize(50);
    assertThatThrownBy(() -> boxed("classic.nc", "plain", new LatLonBox(0, 10, 0, 10)))
        .hasMessageContaining("latitudes 50.00 to 52.00");
  }

  @Test
  void filesOnDifferentGridsAreRefused() {
    assertThatThrownBy(
            () ->
                GridVariable.open(
                    List.of(at("classic.nc"), at("coarse.nc")),
                    new GridVariable.Request("plain", Optional.empty(), true)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("coarse.nc", "differ", "classic.nc");
  }

  /** The dates before 1582 and with zones are those of the cftime library. */
  @ParameterizedTest
  @CsvSource({
    "hours since 1-1-1 00:00:0.0, 17522904, 2000-01-01T00:00:00Z",
    "days since 1500-03-01, 40000, 1609-09-15T00:00:00Z",
    "seconds since 1992-10-8 15:15:42.5 -06:00, 0.5, 1992-10-08T21:15:43Z",
    "minutes since 2000-01-01 00:00 +05:30, 30, 1999-12-31T19:00:00Z",
    "nanoseconds since 1970-01-01, 1.6e18, 2020-09-13T12:26:40Z",
    "d since 2020-1-1 utc, -0.25, 2019-12-31T18:00:00Z"
  })
  void timeUnitsGiveTheirDates(String units, double value, String date) {
    assertThat(CfTimeUnits.parse(units, "standard").micros(value, false))
        .isEqualTo(Samples.micros(date));
  }

  @Test
  void anHourInAFloatOfDaysIsAWholeHour() {
    assertThat(CfTimeUnits.parse("days since 2017-01-01", "").micros(133 + 1f / 24, true))
        .isEqualTo(Samples.micros("2017-05-14T01:00:00Z"));
  }

  @ParameterizedTest
  @CsvSource({
    "moons since 2000-01-01, ''",
    "days since 2000-02-29, noleap",
    "days since 2000-01-01, lunar",
    "hour since 0000-01-01, ''",
    "days since 2000-02-30, ''",
    "days since 2000-01-31, 360_day",
    "days since launch, ''"
  })
  void whatCannotBeDatesIsNotGuessed(String units, String calendar) {
    assertThatThrownBy(() -> CfTimeUnits.parse(units, calendar).micros(1, false))
        .isInstanceOf(DateTimeException.class);
  }
}
