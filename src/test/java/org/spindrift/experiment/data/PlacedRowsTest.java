package org.spindrift.experiment.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.spindrift.observation.placed.ValueStatus.LAND;
import static org.spindrift.observation.placed.ValueStatus.MERGED;
import static org.spindrift.observation.placed.ValueStatus.OUTSIDE;
import static org.spindrift.observation.placed.ValueStatus.USED;
import static org.spindrift.observation.placed.ValueStatus.WITHHELD;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.experiment.Experiment;
import org.spindrift.experiment.ExperimentFile;
import org.spindrift.experiment.ExperimentFolder;
import org.spindrift.experiment.Study;
import org.spindrift.experiment.StudyReader;
import org.spindrift.geometry.GridGeometry;
import org.spindrift.geometry.GridLayout;
import org.spindrift.io.files.Location;
import org.spindrift.observation.placed.PlacedSource;
import org.spindrift.observation.placed.PlacedValues;

/** The state is 10 to 13 north by 178 to 182 east, at 0, 100 and 200 m, with land at 13, 182. */
class PlacedRowsTest {
  private static final Path SAMPLES = Path.of("src/test/resources/placed").toAbsolutePath();
  private static final String EXPERIMENT =
      """
      time-unit = 1 day
      model { type = none, geometry { type = grid, file = "%s/state.nc", variables = [temp] } }
      prior { mean = 15, variance = 100 }
      sensors.s { file = "rows*.csv", latitude = lat, longitude = lon, variance = 4 }
      methods.a { type = letkf, members = 4, localization.half-width = 100 }
      """
          .formatted(SAMPLES);

  @TempDir Path folder;

  private static double field(double latitude, double longitude, double depth) {
    return 10 + 2 * (latitude - 10) + 3 * ((longitude + 182) % 360) - 0.01 * depth;
  }

  /** The rows, separated by semicolons, all have one time. */
  private void write(String name, String header, String rows) {
    Cli.write(folder.resolve(name), ("time," + header + ";" + rows).replace(";", "\n2020-01-10,"));
  }

  private Study study(String... overrides) {
    Path file = new ExperimentFolder(folder).file(EXPERIMENT);
    return StudyReader.read(ExperimentFile.read(Location.of(file.toString()), List.of(overrides)));
  }

  private Experiment read(String... overrides) {
    return study(overrides).points().get(0).experiment();
  }

  private static PlacedValues values(Experiment experiment, int cycle) {
    double[] variances = experiment.observationModel().noise().variances();
    return experiment.schedule().placed().read(cycle, variances, new MemoryWorkspace(1)).only();
  }

  private static double[] predicted(Experiment experiment, PlacedValues values) {
    GridLayout grid = ((GridGeometry) experiment.schedule().placed().geometry()).layout();
    double[] state = new double[grid.size()];
    grid.forEach(
        0,
        grid.size(),
        (i, cell, any, level) ->
            state[i] = field(grid.mesh().latitude(cell), grid.mesh().longitude(cell), 100 * level));
    return values.operator().apply(state);
  }

  @Test
  void rowsAreInterpolatedOrCounted() {
    write(
        "rows.csv",
        "lat,lon,z,t,sd",
        "10.5,-179.5,50,1,3;50,0,0,2,;13,182,0,3,;,179,0,4,;11,179,0,,");
    String[] keys = {"sensors.s.depth=z", "sensors.s.error-deviation=sd", "sensors.s.scale=2"};
    Experiment experiment = read(keys);
    PlacedValues values = values(experiment, 1);
    assertThat(values.statuses()).containsExactly(USED, OUTSIDE, LAND);
    assertThat(values.variances()).containsExactly(9, 4, 4);
    assertThat(predicted(experiment, values))
        .containsExactly(new double[] {2 * (10 + 1 + 7.5 - 0.5), 0, 0}, within(1e-12));
    assertThat(study(keys).warnings())
        .anyMatch(text -> text.contains("1 outside the grid, and 1 on land"))
        .anyMatch(text -> text.contains("1 row without a place"));
  }

  @ParameterizedTest
  @CsvSource({"track, 3", "profiles, 5", "stations, 6", "swath, 6", "product, 23"})
  void netcdfLayoutsNeedOnlyTheirVariable(String name, int count) {
    Experiment experiment =
        read(
            "sensors.s.file=" + SAMPLES.resolve(name + ".nc"),
            "sensors.s.variable=t",
            "sensors.s.latitude=null",
            "sensors.s.longitude=null",
            "analysis={every=1 day, from=2020-01-11}");
    PlacedValues values = values(experiment, 1);
    assertThat(values.values())
        .hasSize(count)
        .containsExactly(predicted(experiment, values), within(1e-9));
  }

  @Test
  void parquetIsReadAndSurvivesSerialization() {
    Experiment experiment =
        SerializationUtils.clone(read("sensors.s.file=" + SAMPLES.resolve("rows.parquet")));
    assertThat(predicted(experiment, values(experiment, 1)))
        .containsExactly(new double[] {12.5, 20.5}, within(1e-12));
  }

  @Test
  void superobsAreMeansByPrecisionAcrossTheDateLine() {
    write("rows1.csv", "lat,lon,t,v", "11.2,179.8,10,1;12,181,5,1");
    write("rows2.csv", "lat,lon,t,v", "10.8,-179.8,14,3");
    Experiment experiment =
        read("sensors.s.superobs=true", "sensors.s.error-variance=v", "sensors.s.variance=null");
    PlacedValues values = values(experiment, 1);
    assertThat(values.statuses()).containsExactly(MERGED, USED, MERGED, USED);
    assertThat(
            new double[] {
              values.values()[3], values.variances()[3], values.places()[9], values.places()[10]
            })
        .containsExactly(new double[] {11, 0.75, 11.1, 179.9}, within(1e-12));
    assertThat(predicted(experiment, values))
        .containsExactly(new double[] {0, 23, 0, 17.9}, within(1e-12));
  }

  @Test
  void duplicatesFollowTheirKeyAndOverlappingFilesCountOnce() {
    write("rows1.csv", "lat,lon,t", "11,179,1;11,179,1;11,180,1");
    write("rows2.csv", "lat,lon,t", "11,180,1;12,180,1");
    Cli.write(folder.resolve("rows3.csv"), "time,lat,lon,t\n");
    assertThat(values(read(), 1).size()).isEqualTo(4);
    assertThat(values(read("sensors.s.duplicates=drop"), 1).size()).isEqualTo(3);
    assertThat(values(read("sensors.s.duplicates=keep"), 1).size()).isEqualTo(5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"place", "cast"})
  void wholeProfilesAreWithheldInAnyOrder(String by) {
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < 400; i++) {
      rows.add("%s,179,%d,c%d,%d".formatted(10 + i / 4 / 50.0, i % 4, i / 4, i));
    }
    List<Set<Integer>> chosen = new ArrayList<>();
    for (int pass = 0; pass < 2; pass++, Collections.reverse(rows)) {
      write("rows.csv", "lat,lon,z,cast,t", String.join(";", rows));
      PlacedValues values =
          values(
              read(
                  "sensors.s.depth=z",
                  "sensors.s.columns=[t]",
                  "sensors.s.withhold={share=0.3, by=" + by + "}"),
              1);
      int[] withheld = values.where(k -> values.statuses()[k] == WITHHELD);
      chosen.add(
          Arrays.stream(withheld)
              .mapToObj(k -> (int) values.values()[k] / 4)
              .collect(Collectors.toSet()));
      assertThat(withheld).hasSize(4 * chosen.get(pass).size());
    }
    assertThat(chosen.get(0)).isEqualTo(chosen.get(1)).hasSizeBetween(15, 45);
  }

  @Test
  void aChangedRowChangesOnlyTheDigestOfItsCycle() {
    String rows = "time,lat,lon,t\n2020-01-10,11,179,1\n2020-01-11,11,179,2";
    Cli.write(folder.resolve("rows.csv"), rows);
    PlacedSource before = read().schedule().placed();
    Cli.write(folder.resolve("rows.csv"), rows + ".5");
    PlacedSource after = read().schedule().placed();
    assertThat(after.digest(1)).isEqualTo(before.digest(1));
    assertThat(after.digest(2)).isNotEqualTo(before.digest(2));
  }

  @Test
  void placedAndFixedRowsShareCyclesAndEarlierTimes() {
    Cli.write(folder.resolve("placed.csv"), "time,x,v\n1.02,0.5,1\n0.33,39.5,2\n0.8,3,3");
    Cli.write(folder.resolve("fixed.csv"), "time,v\n0.61,4\n0.79,5\n3,6");
    Experiment experiment =
        new ExperimentFolder(folder)
            .read(
                """
                model { type = lorenz96, dt = 0.05 }
                prior { mean = 0, variance = 1 }
                sensors.a { file = fixed.csv, components = [0], variance = 1 }
                sensors.b { file = placed.csv, x = x, variance = 1 }
                analysis { every = 1, from = 0 }
                methods.a { type = letkf, members = 4, localization.half-width = 4 }
                """);
    Schedule schedule = experiment.schedule();
    double[] earlier = schedule.earlierTimes(1);
    assertThat(schedule.series().get(0).times()).containsExactly(1, 2, 3);
    assertThat(earlier).containsExactly(new double[] {0.35, 0.6, 0.8}, within(1e-12));
    assertThat(schedule.time(0)).isEqualTo(earlier[0]);
    assertThat(schedule.valueTimes(1)).containsExactly(earlier[1], earlier[2]);
    assertThat(values(experiment, 1).times()).containsExactly(1, earlier[0], earlier[2]);
    assertThat(values(experiment, 2).size()).isZero();
  }

  @Test
  void aStillStateTakesRowsAtTheirMonthlyCycles() {
    Cli.write(
        folder.resolve("rows.csv"),
        "time,lat,lon,t\n2020-01-10,11,179,1\n2020-02-01,11,179,2\n2020-03-02,11,179,3");
    Experiment experiment = read("analysis={every=1 month, from=2000-01-01}");
    assertThat(experiment.schedule().series().get(0).times()).containsExactly(22, 51, 82);
    assertThat(experiment.schedule().hasEarlierTimes()).isFalse();
    assertThat(values(experiment, 1).times()).containsExactly(22, 22);
    assertThat(values(experiment, 3).values()).containsExactly(3);
  }

  @Test
  void likelyMistakesAreNamed() {
    write("rows.csv", "lat,lon,t,k", "11,179,1,274;12,179,2,275;11,180,3,276");
    assertThat(
            study(
                    "sensors.s.columns=[t]",
                    "sensors.k={file=rows.csv, latitude=lat, longitude=lon, columns=[k],"
                        + " variance=1}")
                .warnings())
        .anyMatch(text -> text.contains("one reads 274 to 276 and the other 1 to 3"));
    write("rows.csv", "lat,lon,t", "17,11,1");
    assertThat(study().warnings()).anyMatch(text -> text.contains("may be swapped"));
    assertThatThrownBy(
            () -> read("sensors.s.file=" + SAMPLES.resolve("bands.nc"), "sensors.s.variable=t"))
        .hasMessageContaining("along band");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          sensors.s.columns=[t,u] | a row with a place has one value
          sensors.s.latitude=lon & sensors.s.longitude=lat | is not a latitude
          sensors.s.longitude=null | longitude is missing
          sensors.s.x=lat | x has no use
          sensors.s.period=360 | period cannot go with rows that have places
          sensors.s.formula=x | formula cannot go
          sensors.s.withhold.by=place | share is missing
          sensors.s.from=2021-01-01 | leaves none
          group-by=u | group-by cannot go
          bound=true | rows that have places
          analysis.from=2020-01-10 | analysis.every is missing
          model={type=linear, dimension=2, transition=1, noise=1} & model.geometry=null | model.geometry is missing
          """)
  void whatCannotGoWithPlacesIsRefused(String override, String message) {
    write("rows.csv", "lat,lon,t,u", "11,179,1,2");
    new ExperimentFolder(folder).refuses(EXPERIMENT + "sensors.s.columns = [t]", override, message);
  }
}
