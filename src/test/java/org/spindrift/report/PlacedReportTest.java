package org.spindrift.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigUtil;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.Duck;
import org.spindrift.experiment.KeyCatalogue;
import org.spindrift.io.CompletedResult;
import org.spindrift.io.files.Location;

/** Expected values are computed by SQL, from the observations and states tables. */
class PlacedReportTest {
  private static final String NAME = "</script><b>{a|b} & \"x\"";
  private static final int ROWS = 900;

  /** The columns of fits, in their order, from rows of observations. */
  private static final String FIT =
      """
      avg(forecast - value), sqrt(avg((forecast - value)^2)), sqrt(avg(forecast_variance)),
      avg(analysis - value), sqrt(avg((analysis - value)^2)), sqrt(avg(analysis_variance)),
      sqrt(avg(error_variance)), sqrt(avg((value - analysis) * (value - forecast)))
      from {observations} where status = 'used'
      """;

  @TempDir private static Path folder;
  private static Path file;
  private static Duck result;
  private static ResultSummary summary;

  /** A grid across the date line. The casts' errors are thrice those stated, and some are wild. */
  @BeforeAll
  static void run() {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder("time,lat,lon,depth,cast,height\n");
    for (int k = 0; k < ROWS; k++) {
      rows.append(
          String.format(
              Locale.ROOT,
              "%d,%.4f,%.4f,%.2f,%.4f,%.4f%n",
              1 + 3 * k / ROWS,
              random.nextDouble(0.8, 3),
              Math.IEEEremainder(random.nextDouble(178, 181.5), 360),
              random.nextDouble(50),
              1.5 * random.nextGaussian(),
              0.5 * random.nextGaussian()));
    }
    Cli.write(folder.resolve("rows.csv"), rows.toString());
    file =
        Cli.write(
            folder.resolve("placed.conf"),
            """
            model { type = none, geometry { type = grid, file = %s, variables = [wet, ssh] } }
            prior { mean = 0, variance = 0.25 }
            sensors.height {
              file = rows.csv, latitude = lat, longitude = lon, columns = [height], field = ssh
              variance = 0.25, withhold = 0.2
            }
            sensors.%s {
              file = rows.csv, latitude = lat, longitude = lon, depth = depth, columns = [cast]
              field = wet, variance = 0.25, gate = 4
            }
            methods.letkf { type = letkf, members = 20, localization.half-width = 150 }
            """
                .formatted(
                    ConfigUtil.quoteString(
                        Path.of("src/test/resources/grids/state.nc").toAbsolutePath().toString()),
                    ConfigUtil.quoteString(NAME)));
    result = Cli.run(file, folder.resolve("all"));
    summary =
        new ResultSummary(
            CompletedResult.open(Location.of(result.folder().toString())),
            KeyCatalogue::methodKeys);
  }

  private static List<Figure> figures(String chapter) {
    return Report.chapters(summary).stream()
        .filter(each -> each.title().equals(chapter))
        .findFirst()
        .orElseThrow()
        .figures();
  }

  private static double[] column(Figure figure, String style, int column) {
    Stream<Trace> found = figure.traces().stream().filter(each -> each.style().equals(style));
    return found.findFirst().orElseThrow().columns().get(column);
  }

  private static void assertEqual(double[] actual, String query) {
    assertThat(actual).isNotEmpty().containsExactly(result.numbers(query), within(1e-10));
  }

  @Test
  void everyValueHasARowAndIsCountedOnce() {
    assertThat(result.numbers("select count(*) from {observations} group by sensor"))
        .containsExactly(ROWS, ROWS);
    for (String status : List.of("used", "rejected", "withheld", "outside")) {
      String count = "select count(*) from {observations} where status = '" + status + "'";
      assertThat(result.number(count)).isPositive();
      assertEqual(
          result.numbers("select sum(" + status + ") from {fits} where level is null"), count);
    }
    assertEqual(
        result.numbers("select rejected from {summary}"),
        "select count(*) from {observations} where status = 'rejected'");
  }

  @Test
  void fitsAreThoseOfTheUsedValuesByCycleAndByNearestLevel() {
    String fits =
        "select forecast_bias, forecast_rmse, forecast_spread, analysis_bias, analysis_rmse,"
            + " analysis_spread, stated_error, desroziers_error from {fits} where used > 0 and"
            + " level is ";
    assertEqual(
        result.numbers(fits + "null order by sensor, cycle"),
        "select " + FIT + "group by sensor, cycle order by sensor, cycle");
    assertEqual(
        result.numbers(fits + "not null order by cycle, level"),
        "select "
            + FIT
            + "and sensor <> 'height' group by cycle, depth > 5, depth > 30 order by cycle,"
            + " min(depth)");
  }

  @Test
  void withheldValuesAreScoredWithTheirErrors() {
    String withheld = " from {observations} where status = 'withheld'";
    assertEqual(
        result.numbers("select count, bias, rmse, coverage from {skill} where stage = 'analysis'"),
        "select count(*), avg(analysis - value), sqrt(avg((analysis - value)^2)),"
            + " avg(((analysis - value)^2 <= 3.841459 * (analysis_variance + 0.25))::int)"
            + withheld);
    assertEqual(
        result.numbers(
            "select mean, variance from {withheld} where stage = 'forecast' order by all"),
        "select forecast, forecast_variance + 0.25" + withheld + " order by all");
  }

  @Test
  void incrementsAreTheSurfaceOfTheStates() {
    assertEqual(
        result.numbers(
            "select component, latitude, longitude, increment, forecast_spread, analysis_spread"
                + " from {increments} order by cycle, component"),
        """
        select component, latitude, longitude, a.mean - f.mean, sqrt(f.variance), sqrt(a.variance)
        from {states} f join {states} a using (cycle, component) join {grid} using (component)
        where f.stage = 'forecast' and a.stage = 'analysis' and coalesce(level, 0) = 0
        order by cycle, component
        """);
    assertThat(result.number("select min(coalesce(dfs, 0)) from {increments}")).isPositive();
  }

  @Test
  void withoutStatesNothingIsWrittenForEachComponent() {
    Duck lean = Cli.run(file, folder.resolve("none"), "output.states=none");
    assertThat(lean.manifest().getObject("tables").keySet())
        .doesNotContain("grid", "components", "states");
    assertThat(lean.folder().resolve("maps")).doesNotExist();
    for (String table : List.of("observations", "fits", "increments")) {
      String query = "select * from {" + table + "} order by all";
      assertThat(lean.rows(query)).isEqualTo(result.rows(query));
    }
  }

  @Test
  void executorsWriteTheSameRows() {
    Cli.run(file, folder.resolve("distributed"), "execution=distributed").assertSameAs(result);
  }

  @Test
  void aCycleOfSeveralTimesHasOneFitAndOtherSensorsHaveNoPlace() {
    Cli.write(folder.resolve("ring.csv"), "time,at,v\n0.05,1.5,8\n0.1,2.25,9\n0.1,7,7\n");
    Cli.write(folder.resolve("fixed.csv"), "time,v\n0.1,8\n");
    String experiment =
        """
        model { type = lorenz96, dimension = 12, dt = 0.05 }
        prior { mean = 8, variance = 1, time = 0 }
        analysis { every = 0.1, from = 0.1 }
        sensors.track { file = ring.csv, x = at, columns = [v], variance = 1 }
        sensors.fixed { file = fixed.csv, components = [3], variance = 1 }
        methods.letkf { type = letkf, members = 10, localization.half-width = 2 }
        """;
    Duck ring = Cli.run(Cli.write(folder.resolve("ring.conf"), experiment), folder.resolve("ring"));
    assertThat(
            ring.numbers(
                "select coalesce(x, -1), coalesce(forecast_time, -1) from {observations} order by"
                    + " 1"))
        .containsExactly(new double[] {-1, -1, 1.5, 0.05, 2.25, 0.1, 7, 0.1}, within(1e-12));
    assertThat(ring.numbers("select used, analysed, forecast_bias, analysis_bias from {fits}"))
        .containsExactly(
            ring.numbers(
                "select 3, 2, avg(forecast - value), avg(analysis - value) from {observations}"),
            within(1e-12));
  }

  @Test
  void theReportPoolsCyclesByTheirCounts() {
    double[] pooled =
        SensorFits.statistics(summary.fits).rows().stream()
            .flatMapToDouble(row -> row.columns().stream().skip(2).mapToDouble(row::number))
            .toArray();
    assertEqual(pooled, "select " + FIT + "group by sensor order by sensor");
    String casts = " from {observations} where status = 'used' and sensor <> 'height' group by ";
    assertEqual(
        column(figures("Fit by depth").get(0), "analysis_rmse", 0),
        "select sqrt(avg((analysis - value)^2))"
            + casts
            + "depth > 5, depth > 30 order by min(depth)");
    assertEqual(
        column(figures("Fit by cycle").get(0), "forecast_bias", 1),
        "select avg(forecast - value)" + casts + "cycle order by cycle");
    assertEqual(
        column(figures("Increments").get(0), "errors", 2),
        "select avg(increment) from {increments} where field = 'ssh' group by cell_row, cell_column"
            + " order by cell_row, cell_column");
  }

  @Test
  void onlyTheSensorWithAWrongErrorIsWarnedOf() {
    assertThat(summary.warnings())
        .filteredOn(text -> text.contains("Desroziers"))
        .singleElement()
        .asString()
        .contains("<b>");
    assertThat(summary.warnings())
        .filteredOn(text -> text.contains("% of the values of"))
        .singleElement()
        .asString()
        .contains("<b>");
    assertThat(Cli.of("show", result.folder()).succeeded().out())
        .contains("desroziers_error", "outside", NAME);
  }

  @Test
  void placesStayTogetherAcrossTheDateLine() {
    double[] longitudes = column(figures("Where the observations are").get(0), "used_places", 0);
    assertEqual(
        Arrays.stream(longitudes).sorted().toArray(),
        "select (longitude + 360) % 360 from {observations} where status = 'used' and sensor <>"
            + " 'height' order by 1");
    List<double[]> atlantic = List.of(new double[] {350}, new double[] {10});
    PlaceFigures.unwrap(atlantic);
    assertThat(atlantic).containsExactly(new double[] {-10}, new double[] {10});
  }

  @Test
  void theSampleOfPlacesIsBoundedEvenAndBlindToOrder() {
    PlaceSample rising = new PlaceSample();
    PlaceSample falling = new PlaceSample();
    for (int k = 0; k < 100_000; k++) {
      rising.add(k, 1);
      falling.add(99_999 - k, 1);
      falling.add(99_999 - k, 1);
    }
    assertThat(rising.places())
        .hasSize(PlaceSample.CAPACITY)
        .containsExactlyElementsOf(falling.places());
    // Four standard errors of the mean of a uniform sample.
    assertThat(rising.places().stream().mapToDouble(place -> place[0]).average().orElseThrow())
        .isCloseTo(50_000, within(3000.0));
  }

  @Test
  void aBrowserDrawsEveryChapterWithNamesAsText() throws IOException, InterruptedException {
    Config page = Browser.open(result.folder());
    assertThat(page.getString("text")).contains(NAME, "Desroziers' estimate");
    assertThat(page.getConfigList("drawn").stream().map(panel -> panel.getString("name")))
        .contains(
            "Fit by depth " + NAME + " · letkf",
            "Increments Degrees of freedom for signal · wet · letkf");
  }
}
