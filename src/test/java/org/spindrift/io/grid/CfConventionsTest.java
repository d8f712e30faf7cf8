package org.spindrift.io.grid;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.geometry.Mesh;
import org.spindrift.io.files.Location;
import org.spindrift.settings.InputException;
import org.spindrift.settings.InputWarnings;

/** Grids of 2 by 2 cells, which src/test/resources/cf/make.py wrote with the netCDF C library. */
class CfConventionsTest {
  private static GridVariable open(String file, String variable) {
    return open(file, variable, Optional.empty(), CoordinateNames.NONE);
  }

  private static GridVariable open(
      String file, String variable, Optional<LatLonBox> box, CoordinateNames names) {
    return GridVariable.open(
        List.of(Location.of("src/test/resources/cf/" + file + ".nc")),
        new GridVariable.Request(variable, box, true, names));
  }

  private static double[] places(Mesh mesh, int... cells) {
    return IntStream.of(cells)
        .boxed()
        .flatMapToDouble(c -> DoubleStream.of(mesh.latitude(c), mesh.longitude(c)))
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({
    "forecasts, led",
    "forecasts, stepped",
    "forecasts, listed",
    "leads, stepped",
    "leads, unlisted"
  })
  void aForecastHoldsAtItsValidTime(String file, String variable) {
    assertThat(open(file, variable).times().micros())
        .containsExactly(
            Samples.micros("2020-01-02T12:00:00Z"), Samples.micros("2020-01-03T12:00:00Z"));
  }

  @Test
  void aLoneReferenceTimeIsUsedWithAWarningUnlessItIsNamed() {
    Set<String> warnings = new HashSet<>();
    CoordinateNames named = new CoordinateNames("time", "", "", "");
    InputWarnings.collect(warnings, () -> open("analyses", "v", Optional.empty(), named));
    assertThat(warnings).isEmpty();
    assertThat(InputWarnings.collect(warnings, () -> open("analyses", "v")).times().micros())
        .startsWith(Samples.micros("2020-01-01T00:00:00Z"));
    assertThat(warnings).singleElement().asString().contains("reference time", "set time");
  }

  @ParameterizedTest
  @CsvSource({
    "places, radians, '', ''",
    "places, unlisted, '', ''",
    "places, listed, '', ''",
    "places, unnamed, a, b",
    "places, staggered, TLAT, TLONG",
    "groups, b/near, '', ''",
    "groups, /a/far, '', ''"
  })
  void everyWayToPlaceTheCellsGivesTheSame(
      String file, String variable, String latitude, String longitude) {
    GridVariable field =
        open(file, variable, Optional.empty(), new CoordinateNames("", latitude, longitude, ""));
    assertThat(places(field.mesh(), 0, 1, 2, 3))
        .containsExactly(new double[] {50, 0, 50, 1, 51, 0, 51, 1}, within(1e-12));
    assertThat(field.frame(0)).containsExactly(1, 2, 3, 4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"b/near", "a/far"})
  void aScalarTimeComesFromTheVariablesGroupOrFromTheOneItLists(String variable) {
    assertThat(open("groups", variable).times().micros())
        .containsExactly(Samples.micros("2020-01-02T12:00:00Z"));
  }

  /** The corners of the EURO-CORDEX grid, by pyproj's CRS.from_cf. */
  @ParameterizedTest
  @CsvSource({
    "rotated, 21.987828757, -10.063879662, 66.689836542, 64.964376667",
    "turned, 6.990702295, -33.949519225, 69.860222199, -15.599945505"
  })
  void aRotatedPoleIsTurnedBack(String name, double south, double west, double north, double east) {
    assertThat(places(open("places", name).mesh(), 0, 3))
        .containsExactly(new double[] {south, west, north, east}, within(1e-8));
  }

  @Test
  void aGatheredVariableIsSpreadOverItsGrid() {
    assertThat(open("cells", "gathered").frame(1)).isEqualTo(new double[] {5, NaN, 7, 8});
    Optional<LatLonBox> east = Optional.of(new LatLonBox(0, 90, 0.5, 2));
    assertThat(open("cells", "gathered", east, CoordinateNames.NONE).frame(0))
        .isEqualTo(new double[] {NaN, 4});
  }

  @ParameterizedTest
  @CsvSource({
    "wide, 127, 200, NaN",
    "wrapped, 127, 200, NaN",
    "limited, 127, 200, NaN",
    "scaled, 127, 200, NaN",
    "spelt, 127, 200, NaN",
    "halved, 63.5, 100, 127.5",
    "signed, 127, -56, -1",
    "shorts, 1, 40000, NaN",
    "coded, 0, 0, NaN"
  })
  void theValidRangeDecidesTheSign(String name, double second, double third, double fourth) {
    assertThat(open("cells", name).frame(0)).isEqualTo(new double[] {0, second, third, fourth});
  }

  @ParameterizedTest
  @CsvSource({"sigma, 2", "s, 2", "kilopascals, 1", "pascals, 0", "s_rho, 2", "across, 1"})
  void theSurfaceIsFoundOnEveryKindOfVerticalAxis(String axis, int surface) {
    assertThat(open("levels", "on_" + axis).levels().surface()).isEqualTo(surface);
  }

  @ParameterizedTest
  @CsvSource({
    "forecasts, runs, second one of time",
    "places, unnamed, has no latitude",
    "places, staggered, either 'TLAT' or 'ULAT'",
    "places, moving, 'XLAT'' changes with time'",
    "places, unplaced, rotated pole",
    "cells, reversed, valid_range",
    "cells, aggregated, aggregated_data",
    "levels, on_k, the key time or depth",
    "orthogonal, sst, does not lie on rows and columns"
  })
  void whatWouldBeMisreadIsRefusedByName(String file, String variable, String reason) {
    assertThatThrownBy(() -> open(file, variable).frame(0))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }
}
