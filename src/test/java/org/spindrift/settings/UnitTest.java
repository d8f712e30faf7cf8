package org.spindrift.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "°C|degC|deg C|deg_C|degree_Celsius|degrees Celsius|degrees_C|Celsius|C|℃|ºC|°"
            + " C|Â°C|DEGC|Cel",
        "K|kelvin|Kelvin|degK|degrees Kelvin|°K",
        "m/s|m s-1|m s^-1|m s**-1|m.s-1|ms-1|m s⁻¹|meter second-1|metres per second|M/S|m/sec|mps",
        "hPa|mb|mbar|millibars|hectopascal|HPA",
        "m3/s|m³/s|m^3 s^-1|m3s-1|cumecs|cubic meters per second",
        "W/m2|W m-2|Wm-2|W/m²|watt meter^-2|J/(m2 s)|W m^{-2}",
        "mm|kg m-2|kg/m^2|millimeters|l/m2",
        "psu|PSU|1e-3|0.001|PSS-78|ppt|1",
        "1|m3/m3|m³ m⁻³|kg kg-1|fraction",
        "°C/day|K d-1",
        "µg/m³|ug m-3|micrograms per cubic meter",
        "deg|degrees|°|degT|degree_true",
        "widgets|Widgets"
      })
  void spellingsOfOneUnitAreTheSame(String spellings) {
    List<String> all = List.of(spellings.split("\\|"));
    assertThat(all)
        .allMatch(each -> Unit.isSame(all.get(0), each) && Unit.isSame(each, all.get(0)));
  }

  /** The values follow from the definitions in NIST Special Publication 811. */
  @ParameterizedTest
  @CsvSource({
    "285.15, K, °C, 12",
    "212, °F, K, 373.15",
    "-40, degC, degF, -40",
    "1013.25, hPa, Pa, 101325",
    "1, atm, hPa, 1013.25",
    "35, cm/s, m s-1, 0.35",
    "10, knots, km/h, 18.52",
    "1, cfs, l/s, 28.316846592",
    "1, kg m-2 s-1, mm/day, 86400",
    "25, %, m3/m3, 0.25",
    "180, degrees, rad, 3.14159265358979",
    "9, degF/h, K/h, 5",
    "11.2, 10^8 m3, km3, 1.12",
    "2, mg/l, g m-3, 2",
    "45, mS/cm, S m-1, 4.5",
    "250, mV, V, 0.25",
    "3, µM, mmol m-3, 3"
  })
  void aValueIsConverted(double value, String from, String to, double expected) {
    assertThat(Unit.conversion(from, to).orElseThrow().apply(value))
        .isCloseTo(expected, withinPercentage(1e-10));
  }

  @ParameterizedTest
  @CsvSource({"m, m/s", "K, hPa", "kg, m3", "deg, 1", "widgets, m"})
  void unitsOfDifferentQuantitiesHaveNoConversion(String from, String to) {
    assertThat(Unit.conversion(from, to)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "10 cm", "2m", "1 m", "buoy", "mean", "m/", "(m", "m)", "((km9)9)9", "2020"})
  void otherTextInAHeadingIsNoUnit(String text) {
    assertThat(Unit.parse(text)).isEmpty();
  }

  @Test
  void anyTextIsReadOrPassedOver() {
    List<String> parts =
        List.of(
            "m", "K", "°", "deg", "(", ")", "/", " ", "^", "-", "9", "1e", "10", "²", ".", "%",
            "\ud800");
    Random random = new Random(1);
    for (int trial = 0; trial < 5000; trial++) {
      StringBuilder text = new StringBuilder();
      random.ints(1 + trial % 9, 0, parts.size()).forEach(i -> text.append(parts.get(i)));
      assertThat(Unit.isSame(text.toString(), text.toString())).as("%s", text).isTrue();
    }
    assertThat(Unit.parse("(".repeat(1_000_000))).isEmpty();
  }
}
