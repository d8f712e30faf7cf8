package org.spindrift.model.ocean;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.RealData;

class OceanSstTest {
  private static final String TWIN = "conf/ocean-sst-twin.conf";
  private static final String SST = "conf/ocean-sst.conf";
  private static final String BOX = "model.geometry.box={south=45,north=45.7,west=-3.3,east=-2.2}";

  @TempDir Path folder;

  private static double error(Duck result, String method, int level) {
    return result.number(
        "select sqrt(avg(rmse * rmse)) from {layers} where stage = 'analysis' and field = 'temperature' and method = '%s' and level = %d"
            .formatted(method, level));
  }

  private static double skill(Duck result, String method) {
    return result.number(
        "select rmse from {skill} where stage = 'analysis' and method = '%s'".formatted(method));
  }

  @Test
  void theTwinHalvesTheSurfaceErrorAndLowersItBelow() {
    Duck twin = Cli.run(TWIN, folder, BOX, "execution=distributed", "output.states=all");
    assertThat(error(twin, "letkf", 0)).isLessThan(error(twin, "control", 0) / 2);
    assertThat(error(twin, "letkf", 6)).isLessThan(error(twin, "control", 6));
    assertThat(error(twin, "letkf", 6))
        .isCloseTo(
            twin.number(
                "select sqrt(avg((mean - truth) ** 2)) from {states} join {grid} using (component)"
                    + " where stage = 'analysis' and field = 'temperature' and method = 'letkf' and"
                    + " level_value = 10"),
            within(1e-12));
    assertThat(twin.numbers("select distinct time from {cycles} order by 1"))
        .containsExactly(0.5, 1.75, 2.5, 3);
    double cells = twin.number("select count(*) from {grid} where field = 'wind'");
    assertThat(twin.numbers("select observations from {cycles} where method = 'letkf'"))
        .containsOnly(Math.floor(cells / 2));
    assertThat(
            twin.numbers(
                "select count(*) from {observations} where method = 'letkf' group by cycle"))
        .containsOnly(Math.floor(cells / 2));
  }

  @Test
  void theSampleGivesSkillAndMaps() {
    Duck result = Cli.run(SST, folder, BOX);
    assertThat(skill(result, "letkf")).isLessThan(skill(result, "control"));
    assertThat(folder.resolve("maps/letkf.nc")).isNotEmptyFile();
    assertThat(result.number("select sum(observations) from {cycles} where method = 'letkf'"))
        .isEqualTo(
            result.number(
                "select count(*) from {observations} where method = 'letkf' and status = 'used'"));
  }

  @Test
  void aProgramTakesTheStandInsPlace() {
    Duck result =
        Cli.run("conf/models/python/ocean.conf", folder, BOX, "sensors.satellite.until=2020-05-04");
    assertThat(result.number("select rmse from {skill} where stage = 'analysis'"))
        .isLessThan(result.number("select rmse from {skill} where stage = 'forecast'"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "model.geometry.surface-fields=[wind] | must be [wind, extinction]",
        "model.geometry.levels=5 | rising depths in m",
        "prior.smooth-noise.length=[5,0] | numbers above 0",
        "twin.clouds.sensors=[radar] | some of satellite",
        "twin.interval=[1,-1] | numbers above 0"
      })
  void badKeysAreRefused(String setting, String advice) {
    Cli.of("check", TWIN, Cli.flags(setting)).refused(advice);
  }

  @Test
  @Tag("real-data")
  void onTheAlboranSeaItBeatsTheControlAndPersistence() {
    Path file = RealData.file("sst-alboran/alboranSST_small.nc");
    Duck result =
        Cli.run(
            SST,
            folder,
            "model.geometry.file=" + file,
            "sensors.satellite.file=" + file,
            "model.geometry.box={south=35.5,north=36.5,west=-3.2,east=-2.4}",
            "sensors.satellite.withhold-patches.from=2017-05-19",
            "output.states=none");
    assertThat(skill(result, "letkf"))
        .isLessThan(skill(result, "control"))
        .isLessThan(skill(result, "persistence"));
  }

  @Test
  @Tag("real-data")
  void theAlboranImagesAsScatteredRowsGiveTheAnalysisOfTheGrid() {
    Path file = RealData.file("sst-alboran/alboranSST_small.nc");
    List<String> shared =
        List.of(
            "model.geometry.file=" + file,
            "model.geometry.box={south=35.5,north=36,west=-3.2,east=-2.7}",
            "methods={}",
            "methods.letkf={type=letkf, members=12, localization.half-width=15}");
    Function<List<String>, String[]> with =
        own -> Stream.concat(shared.stream(), own.stream()).toArray(String[]::new);
    Duck grid =
        Cli.run(
            SST,
            folder.resolve("grid"),
            with.apply(
                List.of(
                    "sensors.satellite.file=" + file, "sensors.satellite.withhold-patches=null")));
    // A wholly clouded image is a cycle too, so each time also has a row without a value.
    List<Object> rows =
        grid.column(
            "select concat_ws(',', strftime(timestamp, '%Y-%m-%dT%H:%M:%SZ'), latitude, longitude,"
                + " value) from (select timestamp, latitude, longitude, value::text as value from"
                + " {observations} join {grid} using (component) union all select timestamp, 35.7,"
                + " -3, 'NA' from {cycles})");
    Path table =
        Cli.write(
            folder.resolve("rows.csv"),
            rows.stream().map(Object::toString).collect(joining("\n", "time,lat,lon,sst\n", "\n")));
    Duck scattered =
        Cli.run(
            SST,
            folder.resolve("rows"),
            with.apply(
                List.of(
                    "sensors={}",
                    "sensors.rows={file=\"%s\", latitude=lat, longitude=lon, columns=[sst], field=temperature, variance=0.1}"
                        .formatted(table))));

    String query =
        "select mean, sqrt(variance) from {states} where stage = 'analysis' and component % 7 = 0"
            + " order by cycle, component";
    assertThat(rows).hasSizeGreaterThan(1000);
    assertThat(scattered.numbers(query)).containsExactly(grid.numbers(query), within(1e-6));
  }
}
