package org.spindrift.report;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.experiment.KeyCatalogue;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.files.Location;

class ReportTest {
  private static final String NAME = "</script><b>{a|b} & \"x\"";

  @TempDir private static Path folder;
  private static Duck twin;
  private static Duck ring;

  @BeforeAll
  static void run() {
    twin =
        Cli.run(
            "conf/lorenz63.conf",
            folder.resolve("twin"),
            "twin.trajectories=3",
            "twin.cycles=410",
            "methods.sir.genealogy=true");
    String name = ConfigUtil.quoteString(NAME);
    ring =
        Cli.run(
            Cli.write(
                folder.resolve("ring.conf"),
                """
                model { type = lorenz96, dimension = 12, dt = 0.05, units = %s }
                prior { mean = 8, variance = 1, spin-up = 5 }
                twin { cycles = 30 }
                sensors { %s { variance = 1, gate = 1.5 } }
                methods { %s { type = etkf, members = 3 } }
                """
                    .formatted(name, name, name)),
            folder.resolve("ring"));
  }

  private static ResultSummary summary(Duck result) {
    return new ResultSummary(
        CompletedResult.open(Location.of(result.folder().toString())), KeyCatalogue::methodKeys);
  }

  private static List<Figure> figures(Duck result, String chapter) {
    return Report.chapters(summary(result)).stream()
        .filter(each -> each.title().equals(chapter))
        .findFirst()
        .orElseThrow()
        .figures();
  }

  private static double[] column(Figure figure, String trace, int column) {
    Trace found =
        figure.traces().stream()
            .filter(each -> each.name().equals(trace))
            .findFirst()
            .orElseThrow();
    return found.columns().get(column);
  }

  private static double[] errors(String method, int experiment) {
    return twin.numbers(
        "select avg(squared_error) from {cycles} where experiment = "
            + experiment
            + " and method = '"
            + method
            + "' group by (cycle - 1) // 2 order by min(cycle)");
  }

  @Test
  void errorsAreAveragedOverTrajectoriesAndBinsOfCycles() {
    List<Figure> panels = figures(twin, "Error against time");

    assertThat(panels).hasSize(4);
    assertThat(column(panels.get(3), "sir", 1)).containsExactly(errors("sir", 3), within(1e-9));
    assertThat(column(panels.get(3), "Cramér-Rao bound", 1))
        .containsExactly(
            twin.numbers(
                "select avg(trace) from {bound} where experiment = 3 group by (cycle - 1) // 2"
                    + " order by min(cycle)"),
            within(1e-9));
  }

  @Test
  void theHeadlineNamesTheWinner() {
    Object best =
        twin.column("select method from {summary} where experiment = 0 order by mse").get(0);

    Ranking ranking = summary(twin).ranking;

    assertThat(new Headline(ranking, List.of()).card(ranking.settings.get(0)).verdict())
        .startsWith(best + " leads")
        .contains("standard errors", "Cramér-Rao bound", "It took");
  }

  @Test
  void statesAreDrawnAsTheTableHasThem() {
    assertThat(column(figures(ring, "Estimates").get(0), "95% band", 2))
        .containsExactly(
            ring.numbers(
                "select mean + 1.959964 * sqrt(variance) from {states} where stage = 'analysis' and"
                    + " component = 0 order by cycle"),
            within(1e-5));
    assertThat(figures(ring, "Space and time").get(2).traces().get(0).columns().get(2))
        .containsExactly(
            ring.numbers(
                "select mean - truth from {states} where stage = 'analysis' order by component"
                    + " desc, cycle"),
            within(1e-12));
  }

  @Test
  void mapsHaveEveryCellOfASmallGrid() {
    Duck storm = Cli.run("conf/storm.conf", folder.resolve("storm"), "methods.letkf.members=4");

    assertThat(figures(storm, "Maps").get(0).traces().get(0).columns().get(2))
        .containsExactly(
            storm.numbers(
                "select mean from {states} join {grid} using (component) where stage = 'analysis'"
                    + " and cycle = (select max(cycle) from {cycles}) order by latitude,"
                    + " longitude"),
            within(1e-9));
  }

  @Test
  void warningsNameTheirKeysInTheTerminalAndThePage() throws IOException {
    String said = Cli.of("show", twin.folder()).succeeded().out();

    assertThat(said).contains("bootstrap has collapsed weights", "methods.bootstrap.members");
    assertThat(Files.readString(twin.folder().resolve("report.html")))
        .contains(summary(twin).warnings);
    assertThat(Cli.of("show", ring.folder()).out())
        .contains(
            "too little spread",
            ".inflation",
            ".gate",
            "rejected "
                + (long)
                    ring.number("select count(*) from {observations} where status = 'rejected'")
                + " of");
  }

  @Test
  void adviceNamesTheKeysThatAMethodHasAndSparesABaseline() {
    CompletedResult result = summary(ring).result;
    assertThat(new ResultSummary(result, type -> List.of("members", "jitter")).warnings)
        .anyMatch(text -> text.matches(".*too little spread.*[.]members or .*[.]jitter.*"))
        .noneMatch(text -> text.contains(".inflation"));
    assertThat(new ResultSummary(result, type -> List.of("window")).warnings)
        .anyMatch(text -> text.contains("; raise model.noise"));
    assertThat(new ResultSummary(result, type -> List.of("members")).warnings)
        .noneMatch(text -> text.contains("too little spread"));
  }

  @Test
  void theCommandDrawsTheSamePageAgain() throws IOException {
    Path page = ring.folder().resolve("report.html");
    String first = Files.readString(page);
    Files.delete(page);

    assertThat(Cli.of("report", ring.folder()).succeeded().out()).contains(page.toString());
    assertThat(Files.readString(page).equals(first)).isTrue();
    Cli.of("report", folder).refused("is not a result");
  }

  @Test
  void overwritingReplacesTheReport() throws IOException {
    Path out = folder.resolve("nile");
    Cli.run("conf/nile.conf", out);
    Cli.run("conf/nile-learn.conf", out, "--overwrite");

    assertThat(Files.readString(out.resolve("report.html")).contains("\"title\":\"Learning\""))
        .isTrue();
  }

  @Test
  void aBrowserDrawsThePlottedValues() throws IOException, InterruptedException {
    List<? extends Config> panels = Browser.open(twin.folder()).getConfigList("drawn");
    String best =
        (String)
            twin.column("select method from {summary} where experiment = 0 order by mse").get(0);
    double[] expected = errors(best, 0);
    List<Double> drawn = panels.get(0).getDoubleList("values");

    assertThat(drawn).hasSize(expected.length);
    for (int k = 0; k < expected.length; k++) {
      assertThat(drawn.get(k)).isCloseTo(expected[k], withinPercentage(0.01));
    }
    assertThat(panels.stream().map(panel -> panel.getString("name")).collect(joining("\n")))
        .contains(
            "Sweep", "Members before", "Densities", "Rank histograms", "Genealogy", "Weights");
  }

  @Test
  void namesStayTextInThePageItsTooltipsAndItsSvg() throws IOException, InterruptedException {
    Config page = Browser.open(ring.folder());
    Config first = page.getConfigList("drawn").get(0);

    assertThat(List.of(page.getString("text"), first.getString("text"), first.getString("tip")))
        .allSatisfy(text -> assertThat(text).contains(NAME));
  }
}
