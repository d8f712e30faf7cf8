package org.spindrift.experiment.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.ConfigUtil;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.experiment.Study;
import org.spindrift.io.grid.Samples;
import org.spindrift.observation.ObservedValues;
import org.spindrift.run.StudyRun;

/** How the rows of one time become a batch. In the tables, a tilde is a line break. */
class RepeatedRowsTest {
  private static final String TWO = "components = [0, 0], ";
  private static final String LONG = TWO + "names-from = name, columns = [a, b]";

  @TempDir Path folder;

  private void write(String name, String table) {
    Cli.write(folder.resolve(name), table.replace('~', '\n'));
  }

  private Path file(String keys, String... settings) {
    return Cli.write(
        folder.resolve("e.conf"),
        """
        model { type = linear-sde, drift = 0, noise = 1 }
        prior { mean = 0, variance = 1 }
        methods.kalman.type = kalman
        sensors.s { file = "y*.csv", variance = 1 }
        sensors.s { %s }
        %s
        """
            .formatted(keys, String.join("\n", settings)));
  }

  private Study study(String keys, String... settings) {
    return StudyRun.read(file(keys, settings).toString(), List.of());
  }

  private static List<ObservationSeries> series(Study study) {
    return study.points().get(0).experiment().schedule().series();
  }

  private static ObservedValues batch(Study study, int cycle) {
    return series(study).get(0).observed(cycle);
  }

  @Test
  void equalRowsCountOnceUnlessTheFileHasReplicates() {
    write("y.csv", "time,y~1,3~1,3~1,3~2,4");
    assertThat(batch(study(""), 1).values()).containsExactly(3);
    assertThat(study("").warnings()).singleElement().asString().contains("drops 2 duplicate rows");
    write("y.csv", "time,y~1,3~1,3~1,3~2,4~2,5");
    assertThat(batch(study(""), 1).values()).containsExactly(3, 3, 3);
    assertThat(study("").warnings()).singleElement().asString().contains("keeps 2 duplicate rows");
  }

  @Test
  void theKeyOverrulesEitherDefaultAndStillWarns() {
    write("y.csv", "time,y~1,3~1,3");
    assertThat(batch(study("duplicates = keep"), 1).values()).containsExactly(3, 3);
    assertThat(study("duplicates = keep").warnings().get(0)).contains("keeps 1 duplicate row,");
    write("y.csv", "time,y~1,3~1,4~1,3");
    assertThat(batch(study("duplicates = drop"), 1).values()).containsExactly(3, 4);
    assertThat(study("duplicates = drop").warnings().get(0)).contains("drops 1 duplicate row,");
    assertThatThrownBy(() -> study("duplicates = merge"))
        .hasMessageContainingAll("sensors.s.duplicates", "keep", "drop");
  }

  @Test
  void aSweepReadsTheFileInBothWays() {
    write("y.csv", "time,y~1,3~1,3");
    Study study = study("", "sweep { \"sensors.s.duplicates\" = [keep, drop] }");
    assertThat(study.points())
        .map(point -> point.experiment().schedule().series().get(0).largestBatch())
        .containsExactly(2, 1);
    assertThat(study.warnings()).hasSize(2);
  }

  @Test
  void rowsWithoutValuesOrWithOtherErrorsAreNoDuplicates() {
    write("y.csv", "time,y,e~1,,~1,,~2,3,2~2,3,1");
    Study study = study("error-variance = e, duplicates = drop");
    assertThat(study.warnings()).isEmpty();
    assertThat(batch(study, 1).values()).isEmpty();
    assertThat(batch(study, 2).variances()).containsExactly(1, 2);
  }

  @Test
  void theOverlapOfFilesCountsOnceEvenAmongReplicates() {
    write("y1.csv", "time,y~1,2~2,3~2,3~2,4");
    write("y2.csv", "time,y~2,4~2,3~2,3~3,5");
    assertThat(batch(study(""), 2).values()).containsExactly(3, 3, 4);
    assertThat(String.join(" ", study("").warnings())).contains("keeps 1 ", "drops 3 ");
    assertThat(batch(study("duplicates = keep"), 2).values()).containsExactly(3, 3, 3, 3, 4, 4);
  }

  @Test
  void oneRevisedRowDoesNotDoubleTheOverlapOfFiles() {
    write("y1.csv", "time,y~1,2~2,3");
    write("y2.csv", "time,y~1,2~2,3.5");
    assertThat(batch(study(""), 1).values()).containsExactly(2);
    assertThat(batch(study(""), 2).values()).containsExactly(3, 3.5);
  }

  @Test
  void theDefaultIsTheWholeFilesWhateverTheGroupOrThePeriod() {
    write("y.csv", "id,time,y~A,1,3~A,1,3~B,1,4");
    assertThat(batch(study("group-by = id"), 1).values()).containsExactly(3);
    write("y.csv", "id,time,y~A,1,3~A,1,3~B,9,4~B,9,5");
    assertThat(batch(study("group-by = id, until = 5"), 1).values()).containsExactly(3, 3);
  }

  @Test
  void aLongTableHasReplicatesOnlyWhereANameRepeats() {
    write("y.csv", "time,name,value~1,b,2~1,a,1~1,a,1");
    assertThat(batch(study(LONG), 1).values()).containsExactly(1, 2);
    assertThat(study(LONG).warnings().get(0)).contains("drops 1 ");
    write("y.csv", "time,name,value~1,b,6~1,a,1~1,b,5~1,a,1~1,a,2");
    assertThat(batch(study(LONG), 1).entries()).containsExactly(0, 1, 0, 1, 0);
    assertThat(batch(study(LONG), 1).values()).containsExactly(1, 5, 1, 6, 2);
  }

  @Test
  void everyGroupOfALongTablesColumnsHasEveryTime() {
    write("y.csv", "time,name,value~1,a,1~2,b,2~2,b,3");
    List<ObservationSeries> groups =
        series(study("names-from = name, columns = [a, b], group-by = columns"));
    assertThat(groups).map(ObservationSeries::cycles).containsExactly(2, 2);
    assertThat(groups.get(1).observed(2).values()).containsExactly(2, 3);
  }

  @Test
  void theOrderOfRowsMakesNoDifferenceAndEachRowKeepsItsValuesTogether() {
    List<String> rows =
        new ArrayList<>(List.of("1,1,", "1,,9", "1,2,7", "1,2,7", "1,3,5", "2,4,4"));
    Random random = new Random(1);
    for (int trial = 0; trial < 10; trial++) {
      Collections.shuffle(rows, random);
      write("y.csv", "time,a,b~" + String.join("~", rows));
      ObservedValues batch = batch(study(TWO), 1);
      assertThat(batch.entries()).containsExactly(0, 0, 1, 0, 1, 0, 1, 1);
      assertThat(batch.values()).containsExactly(1, 2, 7, 2, 7, 3, 5, 9);
    }
  }

  @Test
  void theReplicatesOfATimeAndColumnAreWithheldTogether() {
    write("y.csv", lines("time,y", 3000, row -> row / 3 + "," + row % 3));
    ObservationSeries series = series(study("withhold = 0.2")).get(0);
    List<Integer> counts =
        IntStream.rangeClosed(1, 1000)
            .mapToObj(cycle -> series.observed(cycle).withheld().cardinality())
            .toList();
    assertThat(counts).containsOnly(0, 3);
    // Four deviations of a binomial count.
    assertThat(Collections.frequency(counts, 3)).isCloseTo(200, within(51));
  }

  @Test
  void framesOfOneTimeAreReadOnceTheKeySaysHow() {
    String first = ConfigUtil.quoteString(Samples.FOLDER.resolve("classic.nc").toString());
    String copy = ConfigUtil.quoteString(Samples.FOLDER.resolve("cdf5.nc").toString());
    String grid = "time-unit = 1 day, model.geometry { type = grid, variable = plain, file = %s }";
    String sensor = "file = [%s, %s], variable = plain, duplicates = ".formatted(first, copy);
    Study dropped = study(sensor + "drop", grid.formatted(first));
    Study kept = study(sensor + "keep", grid.formatted(first));
    assertThat(series(kept).get(0).cycles()).isEqualTo(3);
    assertThat(batch(kept, 1).values()).hasSize(2 * batch(dropped, 1).values().length);
    assertThat(dropped.warnings()).anyMatch(warning -> warning.contains("drops 3 "));
  }

  /** As full rows, these 200,000 values would take 8 GB. */
  @Test
  void memoryFollowsTheValuesOfAWideSensorThatReportsOneAtATime() {
    int width = 5000;
    write("y.csv", lines("time,name,value", 200_000, row -> row + ",n" + row % width + ",1"));
    String names =
        IntStream.range(0, width).mapToObj(i -> "n" + i).collect(Collectors.joining(", "));
    String keys = "names-from = name, columns = [%s], components = %s";
    ObservationSeries series =
        series(study(keys.formatted(names, Collections.nCopies(width, 0)))).get(0);
    assertThat(series.largestBatch()).isOne();
    assertThat(series.countMissing()).isEqualTo(200_000L * (width - 1));
    assertThat(series.observed(8).entries())
        .containsExactly(7)
        .isSameAs(series.observed(8 + width).entries());
  }

  @Test
  void checkRunAndTheReportGiveTheSameWarning() throws IOException {
    write("y.csv", "time,y~1,3~1,3~1,4~2,3");
    String warning = "Sensor s keeps 1 duplicate row, equal to another in time and value";
    assertThat(Cli.of("check", file("")).succeeded().out())
        .contains(
            "Warning: " + warning,
            "2 cycles",
            "rows: 4,",
            "2 rows are replicates",
            "0 of them missing");
    Path out = folder.resolve("out");
    assertThat(Cli.of("run", file(""), "--out", out).succeeded().out())
        .contains("Warning: " + warning);
    assertThat(out.resolve("report.html")).content().contains(warning);
    Files.delete(out.resolve("report.html"));
    Files.delete(folder.resolve("y.csv"));
    Cli.of("report", out).succeeded();
    assertThat(out.resolve("report.html")).content().contains(warning);
  }

  private static String lines(String header, int count, IntFunction<String> row) {
    return IntStream.range(0, count)
        .mapToObj(row)
        .collect(Collectors.joining("~", header + "~", ""));
  }
}
