package org.spindrift.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.ConfigUtil;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.io.grid.SampleFrames;
import org.spindrift.run.StudyRun;
import org.spindrift.settings.InputException;

/** In the tables, a tilde is a line break. */
class SensorUnitsTest {
  private static final String CELSIUS = "model.units = \"°C\"";
  private static final String SECOND =
      "sensors { s.columns = [a], t { file = y.csv, columns = [b], variance = 1 } }";

  @TempDir Path folder;

  private void write(String table) {
    Cli.write(folder.resolve("y.csv"), table.replace('~', '\n'));
  }

  private Path file(String... settings) {
    return Cli.write(
        folder.resolve("e.conf"),
        """
        time-unit = 1 day
        model { type = linear-sde, noise = 1 }
        prior { mean = 10, variance = 4 }
        methods.kalman.type = kalman
        sensors.s { file = "y*.csv", variance = 1 }
        """
            + String.join("\n", settings));
  }

  private Study study(String... settings) {
    return StudyRun.read(file(settings).toString(), List.of());
  }

  private static double[] firstValues(Study study) {
    return study.points().get(0).experiment().schedule().series().get(0).observed(1).values();
  }

  private void refuses(String settings, String... fragments) {
    assertThatThrownBy(() -> study(settings))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(fragments);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,y (K)~2020-01-01,285.15 | degC | 'y (K)'",
        "time,y [°F]~2020-01-01,53.6 | degC | 'y [°F]'",
        "time,y~UTC,kelvin~2020-01-01,285.15 | degC | 'y (kelvin)'",
        "time,temp_K~2020-01-01,285.15 | degC | 'temp_K (K)'",
        "time,airTempF~2020-01-01,53.6 | degC | 'airTempF (F)'",
        "time,p_Pa~2020-01-01,1200 | hPa | 'p_Pa (Pa)'",
        "time,u_cm_s~2020-01-01,1200 | m s-1 | 'u_cm_s (cm/s)'"
      })
  void aStatedUnitIsConvertedAloud(String table, String unit, String named) {
    write(table);
    Study study = study("model.units = \"" + unit + "\"");
    assertThat(firstValues(study)).containsExactly(new double[] {12}, within(1e-12));
    assertThat(study.warnings()).singleElement().asString().contains(named, "It is converted");
  }

  /** In m/s the readings are 12 ± 2 and 13 ± 1, and the prior is 10 ± 2. */
  @Test
  void theErrorsAndTheBiasAreConvertedWithTheValues() {
    write("time,y,sd~2020-01-01,1250,~2020-01-01,1350,100");
    String sensor =
        "sensors.s { units = \"cm/s\", variance = 40000, bias = 50, error-deviation = sd }";
    Duck result = Cli.run(file("model.units = \"m/s\"", sensor), folder.resolve("out"));
    double precision = 0.25 + 0.25 + 1;
    assertThat(
            result.numbers(
                "select unnest([mean, variance]) from {states} where stage = 'analysis'"))
        .containsExactly(new double[] {(2.5 + 3 + 13) / precision, 1 / precision}, within(1e-12));
    assertThat(result.manifest().getStringList("warnings")).isEmpty();
    String em = "methods.kalman.estimate { by = em, parameters = [\"sensors.s.variance\"] }";
    refuses(
        String.join("\n", "model.units = \"m/s\"", sensor, em), "estimate.by", "use likelihood");
  }

  @Test
  void thePeriodOfAnAngleIsConvertedToo() {
    write("time,y (degrees)~2020-01-01,90");
    Study study = study("model.units = rad, prior.mean = 0, sensors.s.period = 360");
    assertThat(firstValues(study)).containsExactly(new double[] {Math.PI / 2}, within(1e-12));
    assertThat(study.points().get(0).experiment().observationModel().angles().period(0))
        .isCloseTo(2 * Math.PI, within(1e-12));
  }

  @Test
  void aColumnOfErrorsMayHaveAUnitOfItsOwn() {
    write("time,y (m),sd (cm)~2020-01-01,12,50");
    Study study = study("sensors.s.error-deviation = sd");
    assertThat(
            study.points().get(0).experiment().schedule().series().get(0).observed(1).variances())
        .containsExactly(new double[] {0.25}, within(1e-15));
  }

  @Test
  void eachComponentMayHaveItsUnit() {
    write("time,a (km),b (cm/s)~2020-01-01,0.012,900");
    assertThat(firstValues(study("model { drift = [0, 0], units = [m, \"m/s\"] }")))
        .containsExactly(new double[] {12, 9}, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "y (degree_Celsius) | 12 | ''",
        "y_5_cm | 12 | ''",
        "y (K) | 285.15 | bias = 273.15",
        "y (degF) | 53.6 | scale = 1.8, bias = 32",
        "y (K) | 285.15 | formula = \"x + 273.15\"",
        "y (K) | 12 | units = none",
        "y (K) | 12 | units = degC"
      })
  void whatAgreesOrIsConvertedByHandIsLeftAlone(String column, double value, String keys) {
    write("time,%s~2020-01-01,%s".formatted(column, value));
    Study study = study(CELSIUS, "methods.kalman.type = ekf", "sensors.s { " + keys + " }");
    assertThat(firstValues(study)).containsExactly(value);
    assertThat(study.warnings()).isEmpty();
  }

  @Test
  void anAnomalyKeepsItsZero() {
    write("time,y (K)~2020-01-01,0.5");
    assertThat(firstValues(study(CELSIUS, "prior.variance = 1e9"))).containsExactly(0.5);
    write("time,y (degC)~2020-01-01,0.5");
    Study study = study("model.units = K, prior.mean = 0");
    assertThat(firstValues(study)).containsExactly(0.5);
    assertThat(study.warnings()).singleElement().asString().contains("as it stands");
  }

  @Test
  void whatCannotBeConvertedIsRefusedByName() {
    write("time,a (degC),b (K)~2020-01-01,12,285.15");
    refuses("model.units = hPa\nsensors.s.columns = [a]", "sensors.s.units", "'a (degC)'", "'hPa'");
    refuses(SECOND, "'a (degC)'", "'b (K)'", "set model.units");
    assertThat(study(CELSIUS, "group-by = columns").warnings())
        .singleElement()
        .asString()
        .contains("'a (degC)'", "'b (K)'");
    assertThat(firstValues(study(SECOND, CELSIUS)))
        .containsExactly(new double[] {12, 12}, within(1e-12));
    write("time,a_hPa,b_Pa~2020-01-01,12,1200");
    refuses("sensors.s.components = [0, 0]", "a_hPa", "b_Pa", "set model.units");
    write("time,temp (min)~2020-01-01,12");
    assertThat(study(CELSIUS).warnings()).singleElement().asString().contains("as it stands");
    write("time,a (furlongs)~2020-01-01,12");
    assertThat(study("model.units = m").warnings())
        .singleElement()
        .asString()
        .contains("'furlongs'", "as it stands");
  }

  @Test
  void aColumnMayGiveEachRowsUnit() {
    String sensor = "sensors.s { names-from = name, columns = [t] }";
    write(
        "time,name,value,unit~2020-01-01,p,1013,hPa~2020-01-01,t,285.15,K~2020-01-02,t,286,kelvin");
    assertThat(firstValues(study(CELSIUS, sensor)))
        .containsExactly(new double[] {12}, within(1e-12));
    write("time,name,value,unit~2020-01-01,t,285.15,K~2020-01-02,t,12,degC");
    refuses(sensor, "y.csv:3", "'degC'", "y.csv:2", "'K'");
    write("time,name,value,unit~2020-01-01,t,12,B~2020-01-02,t,12,C~2020-01-03,t,12,F");
    assertThat(study(CELSIUS, sensor).warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "field.parquet",
        "attrs.parquet",
        "spark.parquet",
        "file.parquet",
        "field.feather",
        "series.nc"
      })
  void metadataMayStateTheUnit(String name) {
    String file =
        ConfigUtil.quoteString(
            Path.of("src/test/resources/units", name).toAbsolutePath().toString());
    Study study =
        study(
            CELSIUS,
            "sensors.s.file = " + file,
            name.endsWith(".nc") ? "sensors.s.variable = y" : "");
    assertThat(firstValues(study)).containsExactly(new double[] {12}, within(1e-12));
    assertThat(study.warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("'y' has -6999"),
            second -> assertThat(second).contains("'y (K)'"));
  }

  @Test
  void theFilesOfOneSensorMaySpellOneUnitDifferently() {
    write("time,y (degC)~2020-01-01,12");
    Cli.write(folder.resolve("y2.csv"), "time,y (°C)\n2020-01-02,12");
    assertThat(study().warnings()).isEmpty();
    Cli.write(folder.resolve("y2.csv"), "time,y (K)\n2020-01-02,285");
    refuses("sensors.s.columns = [y]", "'K'", "'degC'");
  }

  @Test
  void theOceanModelIsInDegreesCelsius() {
    SampleFrames.write(folder.resolve("k.nc"), "K", (frame, cell) -> 290.25);
    String ocean =
        """
        model = null, prior = null, methods.kalman { type = free, members = 2 }
        model { type = ocean, geometry { type = grid, file = k.nc, variable = v, levels = [1, 5] } }
        model.geometry { fields = [temperature, salinity, wind, extinction], surface-fields = [wind, extinction] }
        sensors.s { file = k.nc, variable = v, field = temperature }
        """;
    assertThat(firstValues(study(ocean))[0]).isCloseTo(17.1, within(1e-12));
    refuses(ocean + "sensors.s.field = salinity", "'v (K)'", "the ocean model");
  }

  @Test
  void gridsAreConvertedToTheUnitOfTheModelOrElseOfThePrior() {
    SampleFrames.write(folder.resolve("k.nc"), "kelvin", (frame, cell) -> 285.25);
    SampleFrames.write(folder.resolve("c.nc"), "degree_Celsius", (frame, cell) -> 11);
    String grid =
        "model.geometry { type = grid, file = c.nc, variable = v }, sensors.s { file = k.nc,"
            + " variable = v }";
    assertThat(firstValues(study(grid))[4]).isCloseTo(12.1, within(1e-12));
    String prior = "prior.mean { file = k.nc, variable = v }";
    assertThat(firstValues(study(grid, prior))[4]).isEqualTo(285.25);
    Experiment converted = study(grid, prior, CELSIUS).points().get(0).experiment();
    assertThat(converted.prior().law().mean()[4]).isCloseTo(12.1, within(1e-12));
    refuses(grid + "\nsensors.s.file = [k.nc, c.nc]", "'kelvin'", "'degree_Celsius'");
  }
}
