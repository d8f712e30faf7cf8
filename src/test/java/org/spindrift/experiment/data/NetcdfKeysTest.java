package org.spindrift.experiment.data;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigUtil;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.experiment.DenseSeries;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ExperimentFile;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.StudyReader;
import org.spindrift.io.files.Location;
import org.spindrift.io.grid.Samples;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.settings.InputException;

/**
 * Experiments on the files of src/test/resources/cf/make.py. In a setting, @name is one of them.
 */
class NetcdfKeysTest {
  private static final String BASE =
      """
      time-unit = 1 day
      model { type = linear-sde, noise = 1 }
      prior { mean = 0, variance = 1 }
      sensors.a { variable = sst, variance = 1 }
      methods.kalman.type = kalman
      """;
  private static final String TWO = "model.dimension = 2\n";

  @TempDir Path folder;

  private Study study(String settings) {
    String text =
        Pattern.compile("@([\\w*-]+)")
            .matcher(BASE + settings)
            .replaceAll(name -> Matcher.quoteReplacement(at(name.group(1))));
    Path file = Cli.write(folder.resolve("e.conf"), text);
    return StudyReader.read(ExperimentFile.read(Location.of(file.toString()), List.of()));
  }

  private static String at(String name) {
    return ConfigUtil.quoteString(
        Path.of("src/test/resources/cf", name + ".nc").toAbsolutePath().toString());
  }

  private Experiment read(String settings) {
    return study(settings).points().get(0).experiment();
  }

  private DenseSeries series(String settings) {
    return DenseSeries.of(read(settings).schedule());
  }

  private static String grid(String file, String variable, String more) {
    return "model.geometry { type = grid, file = @%s, variable = %s, %s }\n"
        .formatted(file, variable, more);
  }

  private static int[] seen(Experiment experiment) {
    LinearMap view = experiment.observationModel().matrix();
    return IntStream.range(0, view.rows()).map(row -> view.column(view.start(row))).toArray();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "orthogonal",
        "strings",
        "characters",
        "incomplete",
        "contiguous",
        "indexed",
        "flat",
        "single*"
      })
  void everyLayoutOfStationsGivesTheSameGroupsAndTheSameColumns(String file) {
    String sensor = "sensors.a.file = @" + file + "\n";
    for (String key : List.of("station", "columns")) {
      SeriesGroups groups = (SeriesGroups) read(sensor + "group-by = " + key).schedule();
      assertThat(groups.names()).containsExactly("Bergen", "Ålesund");
      assertThat(DenseSeries.of(groups.all().get(0)).values()).containsExactly(20, 21, 22);
      assertThat(DenseSeries.of(groups.all().get(1)).values()).startsWith(10, 11);
    }
    DenseSeries both = series(sensor + TWO);
    assertThat(both.values()).isEqualTo(new double[] {10, 20, 11, 21, NaN, 22});
    assertThat(both.timestamps()).startsWith(Samples.micros("2020-01-01T00:00:00Z")).hasSize(3);
    assertThat(series(sensor + "sensors.a.columns = [Bergen]").values())
        .containsExactly(20, 21, 22);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "file = @single1",
        "file = @series",
        "file = @series, variable = null, columns = [sst]",
        "file = @series, variable = mooring, level = 1",
        "file = @series, variable = mooring, columns = [5.0]",
        "file = @series, variable = members, columns = [2]",
        "file = @series, variable = written",
        "file = @casts, variable = glider",
        "file = @parts, time = [year, month, day]",
        "file = @orthogonal, columns = [2]",
        "file = @orthogonal, names-from = lat, columns = [60]"
      })
  void oneSeriesIsChosenInManyWays(String keys) {
    DenseSeries series = series("sensors.a { " + keys + " }");
    assertThat(series.values()).containsExactly(20, 21, 22);
    assertThat(series.times()).containsExactly(0, 1, 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "variable = sst | 2020-01-06T00:00:00Z",
        "time = time | 2020-01-01T00:00:00Z",
        "time-zone = \"+02:00\" | 2020-01-05T22:00:00Z",
        "variable = count, time-zone = \"+02:00\" | 2019-12-31T23:00:00Z",
        "time = date, time-format = \"days since 2021-01-01\" | 2021-01-02T00:00:00Z"
      })
  void aSeriesHasItsValidTimeUnlessTheKeysSayOtherwise(String keys, String first) {
    assertThat(series("sensors.a { file = @series, " + keys + " }").timestamps())
        .startsWith(Samples.micros(first));
  }

  @Test
  void aLongSeriesOfShortRecordsIsReadInFull() {
    assertThat(series("sensors.a { file = @series, variable = count }").values())
        .containsExactly(IntStream.range(0, 2500).asDoubleStream().toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "variable = qc, keep = [good]",
        "column = qc, keep = [1]",
        "variable = qc, at-most = 3",
        "variable = letter, keep = [A]"
      })
  void errorsFlagsAndCodesApplyAsInAnyTable(String quality) {
    DenseSeries series =
        series(
            TWO
                + "sensors.a { file = @orthogonal, variable = salt, missing = [21.1],"
                + " error-deviation = sd, quality { %s } }".formatted(quality));
    assertThat(series.values()).isEqualTo(new double[] {10.1, NaN, 11.1, NaN, NaN, 22.1});
    assertThat(series.variances()).isEqualTo(new double[] {4, NaN, 4, NaN, NaN, 9});
  }

  @Test
  void severalVariablesAreColumnsOfEachStation() {
    SeriesGroups groups =
        (SeriesGroups)
            read(TWO
                    + "group-by = station_name\n"
                    + "sensors.a { file = @orthogonal, variable = [sst, salt] }")
                .schedule();
    assertThat(DenseSeries.of(groups.all().get(0)).row(1)).containsExactly(20, 20.1);
  }

  @Test
  void theProfilesOfAStationHaveAColumnForEachDepth() {
    SeriesGroups groups =
        (SeriesGroups) read(TWO + "group-by = station\nsensors.a.file = @profiles").schedule();
    assertThat(DenseSeries.of(groups.all().get(0)).values())
        .isEqualTo(new double[] {20, 19, NaN, 18});
    assertThat(DenseSeries.of(groups.all().get(1)).values()).containsExactly(10, 9);
  }

  @Test
  void theDepthsOfAFlatTableAreColumnsAndItsTimeIsComplete() {
    DenseSeries series = series(TWO + "sensors.a.file = @casts");
    assertThat(series.values()).containsExactly(20, 10, 21, 11);
    assertThat(series.timestamps()).startsWith(Samples.micros("2020-01-01T00:00:00Z"));
  }

  @Test
  void stationsOfOneNameAreNotMergedInSilence() {
    assertThat(
            study("group-by = station\nsensors.a { file = @casts, variable = twins }").warnings())
        .anyMatch(warning -> warning.contains("several stations one name"));
  }

  @Test
  void forecastsFromSeveralStartsAreColumnsAtTheirValidTimes() {
    DenseSeries series = series(TWO + "sensors.a.file = @forecasts");
    assertThat(series.values()).isEqualTo(new double[] {1, NaN, 2, 3, NaN, 4});
    assertThat(series.timestamps()).startsWith(Samples.micros("2020-01-01T12:00:00Z"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"good", "1"})
  void anEnumerationIsAFlagWithMeanings(String keep) {
    String sensor = "sensors.a { file = @strings, quality { variable = qc, keep = [%s] } }";
    assertThat(series(TWO + sensor.formatted(keep)).values())
        .isEqualTo(new double[] {10, NaN, 11, 21, NaN, 22});
  }

  @Test
  void aValueOfNoStationIsCountedAloudAndPaddingIsNot() {
    assertThat(study(TWO + "sensors.a.file = @indexed").warnings())
        .anyMatch(warning -> warning.contains("without a time or a station"));
    assertThat(study(TWO + "sensors.a.file = @incomplete").warnings()).isEmpty();
  }

  @Test
  void aForcingMayBeASeries() {
    Study study =
        study(
            """
            model = null
            model { type = formula, states = [x], next { x = "x + f" }, noise = 1, forcing.f { file = @single1, variable = sst } }
            sensors.a.file = @single0
            """);
    assertThat(study.points().get(0).forcing().get(0).rows())
        .isDeepEqualTo(new double[][] {{20}, {21}, {22}});
  }

  /** The cells are those of the second row, with the levels 0, 10 and 20 m. */
  @ParameterizedTest
  @CsvSource({"single0, 6", "single1, 10"})
  void aSeriesWithScalarCoordinatesSeesItsCellAtItsDepth(String file, int component) {
    String state = grid("cells", "v", "levels = [0, 10, 20]");
    assertThat(seen(read(state + "sensors.a.file = @" + file))).containsExactly(component);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"variable = on_below", "variable = on_k, depth = metres"})
  void levelsAreMatchedWhateverTheirUnitAndDirection(String keys) {
    String state = grid("cells", "v", "levels = [0, 10, 20]");
    assertThat(seen(read(state + "sensors.a { file = @levels, " + keys + " }")))
        .startsWith(2, 1, 0);
  }

  @Test
  void levelsOnBothSidesOfZeroStayApart() {
    String sensor = "sensors.a { file = @levels, variable = on_across }";
    assertThat(seen(read(grid("levels", "on_across", "") + sensor))).startsWith(0, 1, 2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "v | mask = sea_is_one | 1 2 3 | false",
        "v | mask = land_is_one | 1 2 3 | true",
        "v | mask = bits | 1 2 3 | true",
        "v | mask = faults | 1 2 3 | true",
        "soil_water | mask = land_is_one | 4 | false",
        "v | mask = land_is_one, mask-values = [land] | 4 | false",
        "v | mask = bits, mask-values = [sea_ice, 2] | 3 4 | false",
        "v | mask = blend, mask-values = [off] | 1 2 | false",
        "v | mask = blend, mask-values = [low, on] | 2 4 | false"
      })
  void aMaskIsReadByItsMeanings(String variable, String keys, String values, boolean warns) {
    String settings = grid("cells", variable, keys) + "sensors.a { file = @cells, variable = v }";
    assertThat(series(settings).row(1))
        .containsExactly(
            Pattern.compile(" ").splitAsStream(values).mapToDouble(Double::parseDouble).toArray());
    assertThat(study(settings).warnings().stream().anyMatch(each -> each.contains("flag_meanings")))
        .isEqualTo(warns);
  }

  @Test
  void aGridsQualityMayBeKeptByItsMeaning() {
    String sensor =
        "sensors.a { file = @cells, variable = v, quality { variable = bits, keep = [water] } }";
    assertThat(series(grid("cells", "v", "") + sensor).row(2))
        .isEqualTo(new double[] {5, 6, 7, NaN});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "file = @orthogonal | gives 2 columns",
        "file = @orthogonal, variable = null, columns = [sst] | by 'station_name'; set group-by",
        "file = @profiles | by 'z' and 'station_name'",
        "file = @orthogonal, columns = [Oslo] | has no row for 'Oslo'",
        "file = @orthogonal, mask = qc | mask is for grids",
        "file = @orthogonal, columns = [1], quality { variable = qc, keep = [fine] } | [good, bad]",
        "file = @parts | set time",
        "file = @from-one | must count the instances from 0 to 1",
        "file = @series, time = hour | no variable of numbers called 'hour'; set time",
        "file = @series, variable = [sst, count] | lie on different dimensions",
        "file = @series, variable = null | variable is missing"
      })
  void aFaultOfASeriesNamesItsKey(String keys, String reason) {
    assertThatThrownBy(() -> read("sensors.a { " + keys + " }"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "variable = on_heights | heights (positive up) and depths",
        "variable = on_kilopascals | give both the same units",
        "variable = on_below, latitude = north | set latitude",
        "file = @cells, variable = v, mask = bits, mask-values = [lake] | [water, land, sea_ice]"
      })
  void aFaultOfAGridNamesItsKey(String keys, String reason) {
    String state = grid("cells", "v", "levels = [0, 10, 20]");
    assertThatThrownBy(() -> read(state + "sensors.a { file = @levels, " + keys + " }"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }
}
