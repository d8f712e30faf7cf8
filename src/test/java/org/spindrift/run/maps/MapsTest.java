package org.spindrift.run.maps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.ConfigUtil;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.io.grid.GridVariable;
import org.spindrift.io.grid.Samples;

/** Maps against the tables as DuckDB reads them, and against a scalar filter by hand. */
class MapsTest {
  private static final String FILE =
      ConfigUtil.quoteString(Samples.FOLDER.resolve("southwards.nc").toString());
  private static final String GRID =
      "model.geometry { type = grid, file = %s, variable = plain }\n".formatted(FILE);
  private static final String WALK =
      """
      model { type = linear, noise = 1 }
      prior { mean = 0, variance = 1 }
      methods.kalman { type = kalman, smooth = true }
      """;
  private static final String SEEN =
      "time-unit = 1 day\nsensors.a { file = %s, variable = plain, variance = 1 }\n"
          .formatted(FILE);

  @TempDir Path folder;

  private Duck run(String text, String... settings) {
    return Cli.run(Cli.write(folder.resolve("e.conf"), text), folder.resolve("out"), settings);
  }

  private GridVariable map(String file, String variable) {
    return Samples.open(folder.resolve("out/maps/" + file), variable);
  }

  /** The first gain is 1/2. Under the cloud the mean stays, and the variance grows by the noise. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aGriddedStateAndItsPixelsGiveTheMapsOfAScalarFilter(boolean isByPixel) {
    Duck result = run(WALK + SEEN + (isByPixel ? "group-by = pixel" : GRID), "forecast=1");
    GridVariable mean = map("kalman.nc", "analysis_mean");
    assertThat(mean.frame(0))
        .isEqualTo(Arrays.stream(Samples.frame(0)).map(value -> value / 2).toArray());
    assertThat(mean.frame(1)[0]).isEqualTo(49);
    assertThat(mean.units()).isEqualTo("K");
    assertThat(mean.times().micros())
        .hasSize(4)
        .startsWith(Samples.micros("2020-02-28T00:00:00Z"))
        .endsWith(Samples.micros("2020-03-02T00:00:00Z"));
    assertThat(map("kalman.nc", "analysis_variance").frame(1)).startsWith(1.5, 0.6f);
    assertThat(map("kalman.nc", "smoothed_mean").frame(2)).isEqualTo(mean.frame(2));
    assertThat(map("kalman.nc", "forecast_mean").frame(3)).isEqualTo(mean.frame(2));
    assertThat(mean.frame(3)[0]).isNaN();
    assertThat(
            result.numbers(
                "select 2 * mean, cell_row, cell_column from {states} join {grid} using (experiment, %s) where cycle = 1 and stage = 'analysis' and latitude = 51 and longitude %% 360 = 1"
                    .formatted(isByPixel ? "trajectory" : "component")))
        .containsExactly(new double[] {109, 1, 3}, within(1e-9));
  }

  @Test
  void aDistributedTwinMapsEveryFieldAndLevelOfItsFirstTruth() {
    Duck result =
        run(
            WALK
                + GRID
                + """
                model.geometry { levels = [0, 10], fields = [heat, salt] }
                twin { cycles = 2, trajectories = 2 }
                sensors.top { field = heat, variance = 1 }
                methods { kalman = null, "../a b" { type = letkf, members = 8, localization.half-width = 100 } }
                execution = distributed
                """);
    int[] sea = IntStream.range(0, 30).filter(place -> place % 15 != 14).toArray();
    for (String column : List.of("truth", "mean")) {
      assertThat(
              map("m___a_b.nc", column.equals("mean") ? "salt_analysis_mean" : "salt_truth")
                  .at(sea))
          .containsExactly(
              result.numbers(
                  "select %s::float from {states} s join {grid} using (component) where s.trajectory = 0 and field = 'salt' and stage = 'analysis' order by cycle, level_value, latitude, longitude"
                      .formatted(column)));
    }
    assertThat(map("m___a_b.nc", "heat_smoothed_mean").nonMissing().isEmpty()).isTrue();
    assertThat(result.number("select count(*) from {components}")).isEqualTo(56);
  }

  @Test
  void aLaterRunReplacesOnlyTheMapsThatSpindriftWrote() throws IOException {
    Path maps = folder.resolve("out/maps");
    run(WALK + SEEN + GRID + "sweep { \"model.noise\" = [1, 2] }");
    byte[] before = Files.readAllBytes(maps.resolve("kalman-1.nc"));
    Files.delete(maps.resolve("kalman-1.nc"));
    run(WALK + SEEN + GRID + "sweep { \"model.noise\" = [1, 2] }", "--resume");
    assertThat(maps.resolve("kalman-1.nc")).hasBinaryContent(before);
    Cli.write(maps.resolve("mine.nc"), "a user's file");
    run(WALK + SEEN + GRID, "--overwrite");
    assertThat(maps.toFile().list()).containsExactlyInAnyOrder("_written", "kalman.nc", "mine.nc");
    run(WALK + "twin.cycles = 1\nsensors.a.variance = 1", "--overwrite");
    assertThat(maps.toFile().list()).containsExactly("mine.nc");
  }
}
