package org.spindrift.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.Cli;

/** Each is refused before Spark starts, so the result folder is never made. */
class BadInputTest {
  @TempDir Path folder;

  private void assertRefused(Object file, List<String> flags, String... fragments) {
    Cli.of("run", file, "--out", folder.resolve("out"), flags).refused(fragments);
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          lorenz63 | model.nosie=2 | model.nosie is not a known key; did you mean noise?
          lorenz63 | methods.sir.type=particel | did you mean particle?
          lorenz63 | methods.x.tpye=enkf | did you mean type?
          lorenz63 | prior.mean=[1,2] | has a list of 2 where it needs 3 numbers
          lorenz63 | sensors.all.variance=-1 | has the negative variance -1
          lorenz63 | prior.variance=[[1,2,0],[2,1,0],[0,0,1]] | is indefinite
          lorenz63 | prior.variance=[[1,0,0],[0,1],[0,0,1]] | needs 3 numbers
          lorenz63 | twin.interval=0.0123 | not a multiple of model.dt = 0.005
          lorenz63 | twin.burn-in=320 | from 0 to 319
          lorenz63 | twin.model.type=lorenz96 | has 40 components
          lorenz63 | methods.enkf.members=2.5 | needs a whole number
          lorenz63 | methods.sir.resample-below=50 | from 0 to 1
          lorenz63 | methods.k.type=kalman | needs a linear model
          nile | model.bounds.lower=0 | model.bounds make it nonlinear
          lorenz63 | sensors.all.components=[3] | from 0 to 2
          lorenz63 | sensors.all.file=x.csv | has no use in a twin
          lorenz63 | model.noise=0 | bound needs a positive definite model.noise
          lorenz63 | model.dt=NaN | needs a finite number
          lorenz63 | prior=3 | needs a section
          lorenz63 | seed=1.5 | whole number
          lorenz63 | sweep.seed=3 | a list of at least one value
          lorenz63 | sweep.twin.cycles=[5,-1] | twin.cycles needs a whole number
          lorenz63 | sweep.modle.noise=[1] | did you mean model?
          lorenz63 | execution=cluster | auto, tasks, distributed
          lorenz63 | methods.sir.members=2e9 | GB of memory
          lorenz63 | noequals | KEY=VALUE
          lorenz63 | model.dt=${nowhere} | nowhere
          lorenz96 | methods.letkf.localization=null | half-width is missing
          lorenz96 | methods.seek.rank=41 | from 1 to 40
          lorenz96 | model.geometry={type=plane,columns=7} | divides the 40 components
          lorenz96 | sensors.all.variance=0 | singular
          nile | sensors.gauge.file=absent.csv | there is no file conf/absent.csv
          nile | sensors.gauge.columns=[flow] | nile.csv:1: there is no column 'flow'
          nile | model.dimension=2 | the sensor sees 2 values
          nile | model.dt=2 | nile.csv:3: the gap from time 1871 to 1872 is not a multiple
          nile | prior.time=1900 | is after the first observation
          nile | methods=null | methods is missing
          """)
  void aBadSettingIsNamedWithItsCause(String file, String setting, String message) {
    assertRefused("conf/" + file + ".conf", Cli.flags(setting), message);
  }

  @Test
  void aFaultInAFileIsNamedByItsLine() throws IOException {
    String text = Files.readString(Path.of("conf/lorenz63.conf"));
    Path file = Cli.write(folder.resolve("e.conf"), text.replace("  dt = ", "  dtt = "));
    assertRefused(file, List.of(), file + ":7: model.dtt", "did you mean dt?");
    assertRefused(Cli.write(file, "seed = 1\nmodel { type = [ }\n"), List.of(), file + ":2:");
    assertRefused(Cli.write(file, "a = " + "[".repeat(200_000)), List.of(), "too deeply");
    assertRefused(folder.resolve("none.conf"), List.of(), "there is no experiment file");
  }

  @Test
  void aKalmanFilterOnAMillionComponentsIsRefusedWithItsMemoryAndAMethodThatFits() {
    assertRefused(
        "conf/lorenz96-large.conf",
        Cli.flags("model.dimension=1000000", "methods={}", "methods.full.type=ekf"),
        "methods.full would need 176 TB",
        "type = letkf with 20 members would need about 1.3 GB");
  }

  @Test
  void anExperimentFileIncludesFilesAndReachesNoServer() throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String url = "\"http://127.0.0.1:" + server.getLocalPort() + "/x.conf\"";
      for (String include :
          List.of("url(" + url + ")", url, "required(url(" + url + "))", "classpath(\"x.conf\")")) {
        Cli.write(folder.resolve("inner.conf"), "include " + include);
        assertRefused(
            Cli.write(folder.resolve("e.conf"), "include \"inner\""), List.of(), "is refused");
      }
      assertRefused("conf/nile.conf", Cli.flags("sensors.gauge.file=" + url), "does not download");
      server.setSoTimeout(1);
      assertThatThrownBy(server::accept).isInstanceOf(java.net.SocketTimeoutException.class);
    }
    assertRefused(
        Cli.write(folder.resolve("e.conf"), "include \"e.conf\""), List.of(), "include itself");
    assertRefused(
        Cli.write(folder.resolve("e.conf"), "include \"absent\""),
        List.of(),
        "no file 'absent' to include");
    Path file =
        Cli.write(
            folder.resolve("e.conf"),
            "include \"" + Path.of("conf/lorenz63.conf").toAbsolutePath() + "\"\nseed = 7");
    assertThat(Cli.of("check", file).succeeded().out())
        .contains("seed = 7", "model.type = lorenz63");
  }

  @Test
  void misusedFlagsAreRefused() {
    assertRefused("conf/nile.conf", List.of("--overwrite", "--resume"), "exclude each other");
    assertRefused("conf/nile.conf", List.of("--master", "locale"), "is not a Spark master");
    assertRefused("conf/nile.conf", List.of("--fast"), "Unknown option", "--help");
    Cli.of().refused("subcommand");
  }

  @Test
  void datesNeedAUnitOfTime() {
    Path dated = Cli.write(folder.resolve("d.csv"), "year,volume\n2020-01-01,1\n");
    assertRefused(
        "conf/nile.conf", Cli.flags("sensors.gauge.file=" + dated), "time-unit is missing");
    assertRefused(
        "conf/nile.conf", Cli.flags("sensors.gauge.file=" + dated, "time-unit=1"), "as 1 day");
  }
}
