package org.spindrift.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;

/** Scores that DAPPER lists. A tight setting can lose track, so the median trajectory is judged. */
class PublishedScoresTest {
  @TempDir Path folder;

  private static void assertMedian(
      Duck result, String method, int dimension, int burnIn, double published) {
    double median =
        result.number(
            "select median(rmse) from (select avg(sqrt(squared_error / %d)) rmse from {cycles} where method = '%s' and cycle > %d group by trajectory)"
                .formatted(dimension, method, burnIn));
    assertThat(median).as(method).isCloseTo(published, withinPercentage(10));
  }

  @Test
  void lorenz96ScoresAreThoseOfSakovAndOke() {
    Duck result =
        Cli.run(
            "conf/lorenz96.conf",
            folder,
            "twin.trajectories=9",
            "methods.tight={type=etkf, members=24, inflation=1.013, rotate=true}");
    Map.of("enkf", 0.22, "tight", 0.18, "etkf", 0.20, "letkf", 0.22, "ekf", 0.24, "free", 3.6)
        .forEach((method, published) -> assertMedian(result, method, 40, 400, published));
  }

  @Test
  void lorenz63ScoresAreThoseOfSakovAndOthers() {
    Path file =
        Cli.write(
            folder.resolve("sakov.conf"),
            """
            model { type = lorenz63, dt = 0.01 }
            prior { mean = [1.509, -1.531, 25.46], variance = 2 }
            twin { trajectories = 9, cycles = 1000, interval = 0.25, burn-in = 64 }
            sensors.all.variance = 2
            methods.enkf { type = enkf, members = 100, inflation = 1.01 }
            methods.etkf { type = etkf, members = 10, inflation = 1.02, rotate = true }
            methods.particle { type = particle, members = 800, resample-below = 0.2, jitter = 0.9 }
            """);
    Duck result = Cli.run(file, folder.resolve("out"));
    Map.of("enkf", 0.56, "etkf", 0.60, "particle", 0.28)
        .forEach((method, published) -> assertMedian(result, method, 3, 64, published));
  }

  @Test
  void onALongRingTheLetkfSettlesWhereTheLapackBaselineDoesAndAFreeRunAtClimatology() {
    Duck result =
        Cli.run(
            "conf/lorenz96-large.conf",
            folder,
            "model.dimension=4000",
            "methods.letkf.members=20",
            "twin={cycles=200, burn-in=100}",
            "execution=auto",
            "methods.free={type=free, members=60}");
    assertThat(result.number("select rmse from {summary} where method = 'letkf'"))
        .isCloseTo(0.21, withinPercentage(10));
    assertThat(result.number("select rmse from {summary} where method = 'free'"))
        .isCloseTo(3.6, withinPercentage(10));
  }

  @Test
  void underModelErrorAdaptiveInflationAndRelaxationComeNearTheBestFixedInflation() {
    String local = "type=letkf, members=8, localization.half-width=5";
    Duck result =
        Cli.run(
            "conf/lorenz96.conf",
            folder,
            "twin.model.forcing=8.5",
            "methods={}",
            "methods={fixed {%s}, relaxed {%s}, adaptive {%s, adaptive-inflation=true}}"
                .formatted(local, local, local),
            "sweep.methods={fixed.inflation=[1, 1.04, 1.08, 1.12, 1.2], relaxed.relaxation=[0.3,"
                + " 0.6, 0.9]}");
    // Reading the observations alone would err by 1.
    assertThat(result.number("select rmse from {summary} where methods_fixed_inflation = 1"))
        .isGreaterThan(1);
    double[] best =
        result.numbers("select min(rmse) from {summary} group by method order by method");
    assertThat(new double[] {best[0], best[2]})
        .containsExactly(new double[] {best[1], best[1]}, within(0.1 * best[1]));
    assertThat(
            result.number(
                "select avg(innovation_ratio) from {cycles} where method = 'adaptive' and cycle >"
                    + " 400"))
        .isCloseTo(1, within(0.05));
  }

  @Test
  void seekFromTheEofsOfAFreeRunKeepsTrackWithFewerModesThanComponents() {
    Duck result =
        Cli.run(
            "conf/lorenz96.conf",
            folder,
            "methods={}",
            "prior={mean=8, variance=1, spin-up=10}",
            "methods.seek={type=seek, rank=30, forgetting=0.85, start=eofs, eofs.interval=0.5}");
    assertThat(result.number("select rmse from {summary}")).isLessThan(0.5);
  }
}
