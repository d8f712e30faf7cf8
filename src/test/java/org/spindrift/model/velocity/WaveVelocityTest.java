package org.spindrift.model.velocity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.RealData;
import org.spindrift.geometry.GaussianBlur;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.random.Draws;
import org.spindrift.model.Dynamics;

class WaveVelocityTest {
  private static final String WAVES = "conf/wave-velocity.conf";
  private static final String FEW = "methods.particles.members=100";
  private static final String SHORT = "sensors.frames.until=\"2020-01-01T06:00Z\"";

  @TempDir Path folder;

  private static double ratio(Duck result) {
    return result.number(
        "select a.rmse / b.rmse from {skill} a, {skill} b where a.stage = 'next-frame' and b.stage"
            + " = 'persistence' and a.count = b.count");
  }

  @Test
  void theTwinRecoversTheFlowWithin15Percent() {
    Duck twin = Cli.run("conf/wave-velocity-twin.conf", folder, "methods.particles.members=300");
    assertThat(velocityError(twin, "particles")).isLessThan(0.15);
    assertThat(folder.resolve("maps/particles.nc")).isNotEmptyFile();
    assertThat(twin.column("select name || unit from {components} where component < 2"))
        .containsExactly("u[0]m/s", "v[0]m/s");
  }

  @Test
  void theGuideOfAStepIsTheOneAtItsStart() {
    GaussianBlur none = GaussianBlur.of(1, 2, 1, new int[] {0, 1}, 0, 0);
    VelocityDynamics drift =
        new VelocityDynamics(
            none, 0.5, 1.0 / 3, new double[] {0, 1}, new double[][] {{7, Double.NaN}, {9, 9}});
    double[][] members = {Vectors.filled(9000, 1), Vectors.filled(9000, 1)};
    drift.addNoise(
        Dynamics.Layout.MEMBERS,
        members,
        0,
        Draws.of(1, 0, 0).stream(Draws.Purpose.MODEL_NOISE, 0));
    assertThat(members[0]).containsOnly(7, 0.5);
    assertThat(members[1]).containsOnly(0.5);
    // Four deviations of a binomial count.
    assertThat(Arrays.stream(members[0]).filter(u -> u == 7).count()).isBetween(2820L, 3180L);
    assertThat(VelocityDynamics.groupSpeed(10)).isCloseTo(7.81, within(0.01));
  }

  @Test
  void aForecastKnowsNothingOfItsFrame() {
    String forecast =
        "select mean from {states} where stage = 'forecast' and cycle = 6 order by component";
    Duck seen = Cli.run(WAVES, folder.resolve("seen"), FEW, SHORT);
    Duck unseen =
        Cli.run(
            WAVES,
            folder.resolve("unseen"),
            FEW,
            SHORT,
            "sensors.frames.withhold.from=\"2020-01-01T05:00Z\"");
    assertThat(unseen.numbers("select observations from {cycles} where cycle in (1, 6)"))
        .containsExactly(0, 0);
    assertThat(unseen.numbers(forecast)).isNotEmpty().isEqualTo(seen.numbers(forecast));
    assertThat(ratio(unseen)).isEqualTo(ratio(seen));
  }

  @Test
  void bothExecutionsGiveTheSameBits() {
    String means = "select mean from {states} order by cycle, stage, component";
    String until = "sensors.frames.until=\"2020-01-01T03:00Z\"";
    assertThat(
            Cli.run(WAVES, folder.resolve("a"), FEW, until, "execution=distributed").numbers(means))
        .isNotEmpty()
        .isEqualTo(Cli.run(WAVES, folder.resolve("b"), FEW, until).numbers(means));
  }

  @Test
  void theStormIsForecastBetterThanByPersistence() {
    assertThat(
            ratio(
                Cli.run(
                    "conf/wave-velocity-storm.conf",
                    folder,
                    FEW,
                    "sensors.frames.from=288",
                    "output.states=none")))
        .isLessThan(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sensors.frames.advected-by=[v,u] | eastward and then northward",
        "sensors.frames.bias=1 | cannot stand beside advected-by",
        "sensors.frames.box={south=55} | on the state's own grid",
        "model.geometry.fields=[a,b] | fields = [u, v]",
        "model.period=tp | cannot be read"
      })
  void badKeysAreRefused(String setting, String advice) {
    Cli.of("check", WAVES, Cli.flags(setting)).refused(advice);
  }

  @Test
  void scoredIsRefusedForASensorThatIsNotAdvected() {
    Cli.of(
            "check",
            WAVES,
            Cli.flags("sensors.frames={advected-by=null, field=u, scored.from=2020-01-01}"))
        .refused("scored has no use without advected-by");
  }

  @Test
  @Tag("real-data")
  void onTheNorthSeaItBeatsPersistenceByATenth() {
    Path file = RealData.file("waves-north-sea/ERA5_DutchCoast.nc");
    Duck result =
        Cli.run(
            WAVES,
            folder,
            FEW,
            "model.geometry.file=" + file,
            "sensors.frames.file=" + file,
            "sensors.frames.scored.from=\"2017-10-28T09:00Z\"",
            "output.states=none");
    assertThat(ratio(result)).isLessThan(0.9);
  }

  private static double velocityError(Duck twin, String method) {
    String rows = " where method = '%s' and stage = 'analysis'".formatted(method);
    return Math.sqrt(
        twin.number("select sum(rmse * rmse * count) from {skill}" + rows)
            / twin.number("select sum(value * value) from {withheld}" + rows));
  }

  @Test
  void theGroupVelocityIsAsWrongAsTheSampleMadeIt() {
    Duck twin =
        Cli.run(
            "conf/wave-velocity-twin.conf",
            folder,
            "methods.particles.members=2",
            "model.group-share=1",
            "model.smooth-noise.deviation=0");
    // The law of cosines, for 1.25 times the speed and 20° off.
    double apart = Math.sqrt(1 + 1.25 * 1.25 - 2.5 * Math.cos(Math.toRadians(20)));
    assertThat(velocityError(twin, "free")).isCloseTo(apart, within(1e-5));
  }

  @Test
  @Tag("real-data")
  void rainOnACurvedGridIsForecastBetterThanByPersistence() {
    Path file = RealData.file("rain-florence/test_stageiv_xyt.nc");
    List<String> settings =
        new ArrayList<>(
            List.of(
                "methods.particles.members=40",
                "methods.particles.localization.half-width=25",
                "model.group-share=0",
                "model.smoothing=4",
                "model.retention=0.8",
                "model.smooth-noise.deviation=0.5",
                "prior.smooth-noise.deviation=1.5",
                "sensors.frames.variance=500",
                "sensors.frames.scored.from=\"2018-09-14T03:00Z\"",
                "output.states=none"));
    for (String owner : List.of("model.geometry", "sensors.frames")) {
      settings.add(owner + ".file=" + file);
      settings.add(owner + ".variable=Total_precipitation_surface_1_Hour_Accumulation");
      settings.add(owner + ".box={south=33.5,north=35,west=-78.5,east=-76.5}");
    }
    assertThat(ratio(Cli.run(WAVES, folder, settings.toArray(String[]::new)))).isLessThan(1);
  }
}
