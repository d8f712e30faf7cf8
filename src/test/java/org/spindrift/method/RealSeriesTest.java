package org.spindrift.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.spindrift.Cli;
import org.spindrift.Duck;

/** Real series, against statsmodels, the particles library and a separate scalar filter. */
class RealSeriesTest {
  private static final Path DATA = Path.of("../shared/data");
  private static final double NILE_LIKELIHOOD = -641.585578;

  @TempDir Path folder;

  @Test
  void theNileHasTheFilterValuesOfStatsmodels() {
    Duck result = Cli.run("conf/nile.conf", folder);
    assertThat(result.number("select log_likelihood from {summary}"))
        .isCloseTo(NILE_LIKELIHOOD, within(1e-6));
    assertThat(result.number("select sum(log_likelihood) from {cycles}"))
        .isCloseTo(NILE_LIKELIHOOD, within(1e-6));
    assertThat(
            result.numbers(
                "select mean, variance from {states} where stage = 'analysis' and time in (1871,"
                    + " 1920, 1970) order by time"))
        .containsExactly(
            new double[] {
              1118.311462, 15076.236391, 849.070566, 4032.157942, 798.370293, 4032.157942
            },
            within(1e-6));
    assertThat(result.rows("select mse, mse_stderr, rmse, crps, bound from {summary}").get(0))
        .containsOnlyNulls();
  }

  /** Sixteen times the particles should quarter the error; 16 seeds tell that to about a fifth. */
  @ParameterizedTest
  @ValueSource(strings = {"prior", "optimal", "auxiliary", "fully-adapted"})
  void everyParticleFilterThatResamplesConvergesOnTheNileAsTheRootOfItsSize(String proposal) {
    Duck exact = Cli.run("conf/nile.conf", folder.resolve("exact"));
    Duck result =
        Cli.run(
            "conf/nile.conf",
            folder.resolve("particles"),
            "methods={}",
            "methods.p={type=particle, proposal=" + proposal + "}",
            "sweep.methods.p={members=[500, 8000], resampling=[systematic, stratified, residual,"
                + " multinomial]}",
            "sweep.seed=" + IntStream.rangeClosed(1, 16).boxed().toList());
    double[] errors =
        result.numbers(
            """
            select sqrt(avg((p.mean - k.mean) ^ 2)) from {states} p join {summary} using (experiment)
            join '%s/states/*.parquet' k using (cycle, stage) where stage = 'analysis'
            group by methods_p_resampling, methods_p_members order by methods_p_resampling, methods_p_members
            """
                .formatted(exact.folder()));
    assertThat(errors).hasSize(8);
    for (int scheme = 0; scheme < 4; scheme++) {
      assertThat(Math.log(errors[2 * scheme + 1] / errors[2 * scheme]) / Math.log(16))
          .isCloseTo(-0.5, within(0.1));
    }
    double[] likelihood =
        result.numbers(
            "select avg(log_likelihood), stddev(log_likelihood) from {summary} where"
                + " methods_p_members = 8000");
    assertThat(likelihood[1]).isLessThan(0.25);
    // The four schemes share their seeds, so there are only 16 independent runs.
    assertThat(likelihood[0]).isCloseTo(NILE_LIKELIHOOD, within(4 * likelihood[1] / Math.sqrt(16)));
  }

  private void copy(String name) throws IOException {
    if (!Files.isDirectory(DATA)) {
      System.out.println("Skipped: this test reads " + DATA + ", which is absent.");
    }
    assumeTrue(Files.isDirectory(DATA), DATA + " is absent");
    Files.copy(DATA.resolve(name), folder.resolve(Path.of(name).getFileName()));
  }

  @Test
  @Tag("real-data")
  void thePoundHasTheVolatilityLikelihoodOfTheParticlesLibrary() throws IOException {
    copy("pound-dollar/sv.dat");
    Path file =
        Cli.write(
            folder.resolve("pound.conf"),
            """
            model { type = volatility, phi = 0.9731, sigma = 0.1726, beta = 0.6338 }
            sensors.market.file = sv.dat
            methods.bootstrap { type = particle, members = 100000 }
            """);
    assertThat(Cli.run(file, folder.resolve("out")).number("select log_likelihood from {summary}"))
        .isCloseTo(-923.5, within(0.1));
  }

  @Test
  @Tag("real-data")
  void twoSeaTemperatureSensorsWithTheirOwnTimesMatchAScalarFilter() throws IOException {
    copy("buoy-46259/buoy.csv");
    copy("buoy-46259/sst.csv");
    Path file =
        Cli.write(
            folder.resolve("sea.conf"),
            """
            model { type = linear-sde, drift = 0, noise = 0.5 }
            time-unit = 1 day
            prior { mean = 13, variance = 4 }
            sensors.buoy { file = buoy.csv, columns = [wtmp], variance = 0.01 }
            sensors.satellite { file = sst.csv, columns = [analysed_sst], variance = 0.2 }
            methods.kalman.type = kalman
            """);
    Duck result = Cli.run(file, folder.resolve("out"));
    assertThat(result.number("select log_likelihood from {summary}"))
        .isCloseTo(7635.309637, within(1e-6));
    assertThat(result.number("select sum(observations) from {cycles}")).isEqualTo(10_190 + 210);
    assertThat(
            result.numbers(
                "select mean, variance from {states} where stage = 'analysis' order by cycle desc"
                    + " limit 1"))
        .containsExactly(new double[] {14.699723, 0.00625}, within(5e-6));
  }
}
