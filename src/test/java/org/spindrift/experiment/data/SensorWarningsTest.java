package org.spindrift.experiment.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.io.grid.SampleFrames;
import org.spindrift.run.StudyRun;

/** In the tables, a tilde is a line break. */
class SensorWarningsTest {
  @TempDir Path folder;

  private void write(String table) {
    Cli.write(folder.resolve("y.csv"), table.replace('~', '\n'));
  }

  private void write(String header, IntFunction<String> row) {
    write(
        header
            + IntStream.range(0, 30)
                .mapToObj(i -> "~" + i + "," + row.apply(i))
                .collect(Collectors.joining()));
  }

  private static double smooth(int row) {
    return Math.round(1200 + 200 * Math.sin(row / 4.0)) / 100.0;
  }

  private Path file(String... settings) {
    return Cli.write(
        folder.resolve("e.conf"),
        """
        model { type = linear-sde, noise = 1 }
        prior { mean = 12, variance = 100 }
        methods.kalman.type = kalman
        sensors.s { file = y.csv, variance = 1 }
        """
            + String.join("\n", settings));
  }

  private List<String> warnings(String... settings) {
    return StudyRun.read(file(settings).toString(), List.of()).warnings();
  }

  private String warning(String... settings) {
    List<String> all = warnings(settings);
    assertThat(all).hasSize(1);
    return all.get(0);
  }

  @Test
  void aFarValueIsNamedWithItsLineUntilAKeySaysWhatItIs() {
    write("time,y", row -> "" + (row == 5 || row == 9 ? -6999 : smooth(row)));
    assertThat(warning())
        .contains("y.csv:7: column 'y' has -6999 at time 5", "2 such values", "sensors.s.missing");
    for (String key : List.of("missing = [-6999]", "not-missing = [-6999]", "missing = []")) {
      assertThat(warnings("sensors.s." + key)).isEmpty();
    }
    assertThat(warning("sensors.s.from = 10")).contains("leaves out 10 rows", "sensors.s.from");
  }

  @Test
  void eachColumnAndEachGroupIsJudgedByItsOwnValues() {
    write("time,a,b", row -> 1000 * (smooth(row) - 12) + "," + (row == 3 ? -777 : smooth(row)));
    String vague = "prior.variance = 1e8";
    assertThat(warning(vague, "sensors.s.matrix = [[2], [1]]"))
        .contains("y.csv:5: column 'b' has -777");
    assertThat(warning(vague, "group-by = columns")).contains("y.csv:5:", "-777");
  }

  @Test
  void aCodeThatWasOnceAFloatIsNamedAndSetMissingByItsOwnDigits() {
    write("time,y", row -> "" + (row == 5 ? (double) -777.7f : smooth(row)));
    assertThat(warning()).contains("missing = [-777.7]");
    assertThat(warnings("sensors.s.missing = [-777.7]")).isEmpty();
  }

  @Test
  void aForcingIsExaminedToo() {
    write("time,y,u", row -> smooth(row) + "," + (row == 4 ? 6999 : smooth(row)));
    String model =
        """
        model = null
        model { type = formula, states = [x], rates.x = "u - x", dt = 1, noise = 1 }
        model.forcing.u { file = y.csv, columns = [u] }
        sensors.s.columns = [y]
        """;
    assertThat(warning(model)).contains("y.csv:6: column 'u' has 6999", "model.forcing.u.missing");
    assertThat(warning(model, "model.forcing.u { missing = [6999], gaps = skip }"))
        .contains("model.forcing.u.gaps", "1 row");
  }

  @Test
  void aGridsValueIsNamedAsTheKeyTakesIt() {
    SampleFrames.write(
        folder.resolve("g.nc"),
        "K",
        (frame, cell) -> frame == 2 && cell == 4 ? -999.9 : smooth(9 * frame + cell));
    String grid = "time-unit = 1 day, sensors.s { file = g.nc, variable = v }";
    for (String state :
        List.of("group-by = pixel", "model.geometry { type = grid, file = g.nc, variable = v }")) {
      assertThat(warning(grid, state))
          .contains(
              "g.nc, time index 2, row 1, column 1",
              "variable 'v' has -999.9 at time 1970-01-03",
              "missing = [-999.9]");
      assertThat(warnings(grid, state, "sensors.s.missing = [-999.9]")).isEmpty();
      assertThat(warnings(grid, state, "sensors.s.not-missing = [-999.9]")).isEmpty();
    }
  }

  @Test
  void thePriorsFieldIsExaminedToo() {
    SampleFrames.write(folder.resolve("g.nc"), "", (frame, cell) -> smooth(frame + cell));
    SampleFrames.write(
        folder.resolve("p.nc"),
        "",
        (frame, cell) -> frame == 1 && cell == 5 ? -9999 : smooth(frame + cell));
    String grid =
        """
        time-unit = 1 day, sensors.s { file = g.nc, variable = v }
        model.geometry { type = grid, file = g.nc, variable = v }
        prior.mean { file = p.nc, variable = v }
        """;
    assertThat(warnings(grid)).isEmpty();
    for (String frame : List.of("prior.mean.frame = 1", "prior.mean.frame = mean")) {
      assertThat(warning(grid, frame))
          .contains("p.nc, time index 1, row 1, column 2", "prior.mean.missing", "[-9999]");
      assertThat(warnings(grid, frame, "prior.mean { missing = [-9999], fill = mean }")).isEmpty();
    }
  }

  @Test
  void whatHasNoValueIsNamed() {
    write("time,a,b,flag~1,,12,3~2,NA,13,4");
    assertThat(warning("sensors.s.columns = [a]")).contains("no value at all in the 2 rows of 'a'");
    assertThat(warning("sensors.s { columns = [a, b], components = [0, 0] }"))
        .contains("no value in 1 column ('a')");
    assertThat(warning("sensors.s { columns = [a, b], group-by = columns }"))
        .contains("no value in 1 group ('a')");
    assertThat(warnings("sensors.s { columns = [b], quality { column = flag, keep = [0] } }"))
        .satisfiesExactly(
            first -> assertThat(first).contains("no value at all", "sensors.s.quality"),
            second -> assertThat(second).contains("drops 2 values", "sensors.s.quality"));
  }

  @Test
  void mergedRowsAreCountedButNotThoseOfALongTable() {
    write("time,a,b~1,12,~1,,13~2,12,12~2,,");
    assertThat(warning("sensors.s.components = [0, 0]")).contains("merges 1 row ");
    write("time,name,value~1,a,12~1,b,13");
    assertThat(warnings("sensors.s { components = [0, 0], names-from = name, columns = [a, b] }"))
        .isEmpty();
  }

  @Test
  void unitsThatNoFileStatesAreSuspectedFromTheValues() {
    write("time,a,b", row -> smooth(row) + "," + (smooth(row) + 273.15));
    String second = "sensors { s.columns = [a], t { file = y.csv, columns = [b], variance = 1 } }";
    assertThat(warning(second)).contains("Sensors s and t both see x", "units");
    assertThat(warnings(second, "sensors.t.bias = 273.15")).isEmpty();
    assertThat(warning("sensors.s.columns = [b]"))
        .contains("begins with 285.15, where the prior expects 12");
  }

  @Test
  void everyCommandGivesTheCauseAndNoneBlamesTheModelsNoise() {
    write("time,y", row -> "" + (row % 3 == 1 ? -6999 : smooth(row)));
    Path out = folder.resolve("out");
    String warning = warning();
    Map<String, Cli> commands =
        Map.of(
            "check", Cli.of("check", file()),
            "run", Cli.of("run", file(), "--out", out),
            "resume", Cli.of("run", file(), "--out", out, "--resume"),
            "show", Cli.of("show", out));
    commands.forEach(
        (name, command) ->
            assertThat(command.succeeded().out())
                .as(name)
                .contains("Warning: " + warning)
                .doesNotContain("raise model.noise"));
    assertThat(out.resolve("report.html"))
        .content()
        .contains("has -6999")
        .doesNotContain("raise model.noise");
  }
}
