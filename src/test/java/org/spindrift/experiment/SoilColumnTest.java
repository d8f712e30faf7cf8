package org.spindrift.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.RealData;

class SoilColumnTest {
  private static final String SOIL = "conf/soil-column.conf";
  private static final String FEWER = "methods.particle.members=200";

  @TempDir Path folder;

  private static double error(Duck result, String method) {
    return result.number(
        "select rmse from {skill} where sensor = 'temperature' and stage = 'analysis' and method = '%s'"
            .formatted(method));
  }

  private static void assertFiltersBeatTheBaselines(Duck result) {
    assertThat(error(result, "particle")).isLessThan(error(result, "free"));
    assertThat(error(result, "enkf"))
        .isLessThan(error(result, "free"))
        .isLessThan(error(result, "interpolation"));
    assertThat(
            result.column(
                "select distinct name from {withheld} join {components} using (component)"))
        .containsExactlyInAnyOrder("T[1]", "T[5]", "W[1]", "W[5]");
  }

  @Test
  void onTheSampleFiltersBeatTheBaselinesAndWaterKeepsItsBounds() {
    Duck result = Cli.run(SOIL, folder, FEWER, "output.members=[200]");
    assertFiltersBeatTheBaselines(result);
    double[] range =
        result.numbers(
            "select min(value), max(value) from {members} join {components} using (component)"
                + " where unit = 'm³/m³'");
    assertThat(range[0]).isGreaterThanOrEqualTo(0.02);
    assertThat(range[1]).isLessThanOrEqualTo(0.55);
  }

  @Test
  @Tag("real-data")
  void atBedfordFiltersBeatTheBaselines() {
    assertFiltersBeatTheBaselines(
        Cli.run(
            SOIL,
            folder,
            FEWER,
            "sensors.temperature.file=" + RealData.file("soil-bedford/IN_Bedford_5_WNW.txt"),
            "sensors.temperature.until=2014-01-01",
            "output.states=none"));
  }
}
