package org.spindrift.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.RealData;

class SstFusionTest {
  private static final String PLACE = "conf/sst-fusion.conf";

  @TempDir Path folder;

  private static double skill(Duck result, String column, String method, String stage) {
    return result.number(
        "select %s from {skill} where method = '%s' and stage = '%s'"
            .formatted(column, method, stage));
  }

  private static void assertFusionBeatsEachSensor(Duck result) {
    for (String stage : List.of("analysis", "smoothed")) {
      assertThat(skill(result, "rmse", "fusion", stage))
          .isLessThan(skill(result, "rmse", "buoy-alone", stage))
          .isLessThan(skill(result, "rmse", "satellite-alone", stage))
          .isLessThan(skill(result, "rmse", "buoy-last", "analysis"));
    }
  }

  /** The samples were drawn with a bias of 0.3. */
  private static void assertBiasIsFound(Duck result) {
    double[] learnt =
        result.numbers(
            "select value, stderr from {parameters} where method = 'fusion' and name like '%bias'");
    assertThat(learnt[0]).isCloseTo(0.3, within(3 * learnt[1])).isGreaterThan(2 * learnt[1]);
  }

  @Test
  void atOnePlaceItBeatsEachSensorWithAnHonestInterval() {
    Duck result = Cli.run(PLACE, folder);
    assertFusionBeatsEachSensor(result);
    assertBiasIsFound(result);
    assertThat(skill(result, "coverage", "fusion", "smoothed")).isBetween(0.90, 0.99);
  }

  @Test
  void everyPixelIsFusedAndMapped() {
    Duck result = Cli.run("conf/sst-fusion-grid.conf", folder);
    assertBiasIsFound(result);
    assertThat(skill(result, "rmse", "fusion", "analysis"))
        .isLessThan(skill(result, "rmse", "infrared-last", "analysis"));
    assertThat(skill(result, "coverage", "fusion", "smoothed")).isBetween(0.90, 0.99);
    assertThat(folder.resolve("maps/fusion.nc")).isNotEmptyFile();
  }

  /** The interval is too narrow here, as docs/sst-fusion.md reports. */
  @Test
  @Tag("real-data")
  void atTheBuoyItBeatsEachSensor() {
    assertFusionBeatsEachSensor(
        Cli.run(
            PLACE,
            folder,
            "sensors.buoy.file=" + RealData.file("buoy-46259/buoy.csv"),
            "sensors.satellite.file=" + RealData.file("buoy-46259/sst.csv"),
            "output.states=none"));
  }
}
