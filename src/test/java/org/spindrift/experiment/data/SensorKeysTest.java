package org.spindrift.experiment.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.spindrift.Cli;
import org.spindrift.experiment.DenseSeries;
import org.spindrift.io.table.Observed;

class SensorKeysTest {
  private static final double NONE = Double.NaN;
  private static final String TWO = "components = [0, 0], ";

  @TempDir Path folder;

  private Observed table(String text) {
    return new Observed(folder).with("y.csv", Observed.lines(text));
  }

  private Observed hours(int count) {
    return table(
        IntStream.range(0, count)
            .mapToObj(hour -> Instant.EPOCH.plusSeconds(3600L * hour) + ",1,2")
            .collect(Collectors.joining("~", "time,a,b~", "")));
  }

  @Test
  void errorsAreDeviationsOrVariancesAsTheKeySays() {
    Observed table = table("time,y,e~1,5,3~2,6,~3,,0");
    assertThat(table.series("error-deviation = e").variances())
        .isEqualTo(new double[] {9, NONE, NONE});
    assertThat(table.series("error-variance = e").variances())
        .isEqualTo(new double[] {3, NONE, NONE});
    assertThat(
            table("time,a,b,ea,eb~1,5,6,2,3")
                .series(TWO + "error-deviation = [ea, eb]")
                .variances())
        .containsExactly(4, 9);
    table("time,y,e~1,5,-3").refuses("error-deviation = e", "y.csv:2: column 'e'", "above 0");
  }

  @Test
  void aQualityFilterKeepsListedFlagsOrARange() {
    Observed table = table("time,y,q~1,5,1~2,bad,4~3,7,~4,8,2.0");
    assertThat(table.series("quality { column = q, keep = [1, 2] }").values())
        .isEqualTo(new double[] {5, NONE, NONE, 8});
    assertThat(table.series("quality { column = q, at-most = 1 }").values())
        .isEqualTo(new double[] {5, NONE, NONE, NONE});
    assertThat(table.series("quality { column = q, keep = [\"\"] }").values())
        .isEqualTo(new double[] {NONE, NONE, 7, NONE});
    assertThat(table("time,y,q~1,5,G~2,6,B").series("quality { column = q, keep = G }").values())
        .isEqualTo(new double[] {5, NONE});
    table.refuses("quality.column = q", "keep is missing");
  }

  @Test
  void valuesThatDifferAtOneTimeAreOneBatchWhateverTheirOrder() {
    for (String text : List.of("time,y~1,3~1,5~1,3~2,4", "time,y~2,4~1,5~1,3")) {
      ObservationSeries series =
          table(text)
              .with("z.csv", "time,z\n1,7\n3,8\n")
              .experiment("duplicates = drop", "sensors.t { file = z.csv, variance = 1 }")
              .schedule()
              .series()
              .get(0);
      assertThat(IntStream.rangeClosed(1, series.cycles()).mapToObj(series::time))
          .containsExactly(1.0, 2.0, 3.0);
      assertThat(IntStream.rangeClosed(1, 3).mapToObj(cycle -> series.observed(cycle).entries()))
          .containsExactly(new int[] {0, 1, 0}, new int[] {0}, new int[] {1});
      assertThat(IntStream.rangeClosed(1, 3).mapToObj(cycle -> series.observed(cycle).values()))
          .containsExactly(new double[] {3, 7, 5}, new double[] {4}, new double[] {8});
    }
  }

  @Test
  void aPeriodHoldsItsStartAndNotItsEndAndStartsTheClock() {
    DenseSeries series = hours(100).series(TWO + "from = 1970-01-02, until = 1970-01-03");
    assertThat(series.times()).hasSize(24).startsWith(0);
    assertThat(series.timestamps()[0]).isEqualTo(Observed.micros("1970-01-02T00:00:00Z"));
    hours(5).refuses(TWO + "from = 1980-01-01", "from leaves none");
  }

  @Test
  void aSensorItsColumnsOrAPeriodAreWithheldWhole() {
    Observed table = table("time,a,b~1,1,2~2,,2~3,1,2");
    assertThat(table.series(TWO + "withhold = true").withheld().stream())
        .containsExactly(0, 1, 3, 4, 5);
    assertThat(table.series(TWO + "withhold = false").withheld().stream()).isEmpty();
    assertThat(table.series(TWO + "withhold { columns = [B], from = 2 }").withheld().stream())
        .containsExactly(3, 5);
    table.refuses(TWO + "withhold.columns = c", "'c', which the sensor does not read");
    table.refuses(TWO + "withhold = 20", "from 0 to 1");
  }

  @Test
  void aShareIsDrawnByTheSeedAndNotByThePeriodRead() {
    Observed table = hours(5000);
    BitSet first = table.series(TWO + "withhold = 0.2").withheld();
    // Four deviations of a binomial count.
    assertThat(first.cardinality()).isCloseTo(2000, within(160));
    assertThat(table.series(TWO + "withhold = 0.2, from = 1970-01-02").withheld())
        .isEqualTo(first.get(48, 10_000));
    BitSet both = table.series(TWO + "withhold = 0.2", "seed = 2").withheld();
    both.and(first);
    assertThat(both.cardinality()).isCloseTo(400, within(80));
  }

  @Test
  void blocksAreWithheldWholeAndInTheirShare() {
    BitSet withheld =
        hours(24 * 60).series(TWO + "withhold { share = 0.2, block = 3 days }").withheld();
    int block = 2 * 72;
    assertThat(
            IntStream.range(0, 20)
                .map(i -> withheld.get(i * block, (i + 1) * block).cardinality())
                .filter(count -> count > 0))
        .containsExactly(block, block, block, block);
  }

  @Test
  void groupsHaveTimesOfTheirOwnAndMayBeNamedDifferentlyInEachFile() {
    SeriesGroups groups =
        (SeriesGroups)
            table("station,time,y~10,2,1~9,5,2~10,1,3")
                .with("z.csv", "time,site,z\n5,9,7\n1,11,8\n")
                .experiment(
                    "",
                    "group-by = station",
                    "sensors.t { file = z.csv, variance = 1, group-by = site }")
                .schedule();
    assertThat(groups.names()).containsExactly("9", "10", "11");
    assertThat(groups.all().stream().map(DenseSeries::of).map(DenseSeries::start))
        .containsExactly(5.0, 1.0, 1.0);
    assertThat(groups.all().stream().map(DenseSeries::of).map(DenseSeries::values))
        .containsExactly(
            new double[] {2, 7}, new double[] {3, NONE, 1, NONE}, new double[] {NONE, 8});
  }

  @Test
  void columnsOrSeveralColumnsTogetherMayNameTheGroups() {
    SeriesGroups wide =
        (SeriesGroups) table("time,b,a~1,1,2~2,3,4").experiment("group-by = columns").schedule();
    assertThat(wide.names()).containsExactly("a", "b");
    assertThat(DenseSeries.of(wide.all().get(0)).values()).containsExactly(2, 4);
    Schedule both = table("i,j,y~1,2,5~1,3,6~1,2,7").experiment("group-by = [i, j]").schedule();
    assertThat(DenseSeries.of(both.series().get(0)).values()).containsExactly(5, 7);
  }

  @Test
  void sensorsWhoseGroupsDoNotMeetAreRefused() {
    Observed table = table("id,time,y~007,1,1").with("z.csv", "id,time,z\n7,1,1\n");
    assertThatThrownBy(
            () -> table.experiment("", "group-by = id", "sensors.t { file = z.csv, variance = 1 }"))
        .hasMessageContaining("none of which another sensor has");
    assertThatThrownBy(
            () ->
                table.experiment(
                    "group-by = id", "sensors.t { file = z.csv, columns = z, variance = 1 }"))
        .hasMessageContaining("sensors.t.group-by is missing");
  }

  @Test
  void checkPrintsWhatItUnderstood() {
    table(
            "Levels~id;time;y;q~;UTC;m;~A;2020-01-01;1,5;0~A;2020-01-02;;0~A;2020-01-03;2;9~A;2020-01-07;3;0~A;2020-01-07;3;0~B;2020-01-02;4;0")
        .experiment("group-by = id, quality { column = q, keep = 0 }, withhold.from = 2020-01-05");
    assertThat(Cli.of("check", folder.resolve("e.conf")).succeeded().out())
        .contains(
            "Sensor s",
            "text split at semicolons, header on line 2, units on line 3, decimal commas",
            "columns: y (m)",
            "rows: 5, from 2020-01-01T00:00:00Z to 2020-01-07T00:00:00Z; 1 more merged",
            "gaps: 1, the longest 4 days after 2020-01-03T00:00:00Z; the usual step is 1 day",
            "values: 3 present, 2 missing (quality removed 1 from the files); 1 withheld",
            "groups: 2, of 1 to 4 rows: A, B");
  }

  /** By hand: N(0, 1) with 3 and 5 at variance 1 gives N(8/3, 1/3), and with 2 alone N(1, 1/2). */
  @Test
  void aRunAssimilatesEachGroupAndEachRepeatedValue() {
    table("id,time,y~A,1,3~B,4,2~A,1,5").experiment("", "group-by = id", "output.states = all");
    assertThat(
            Cli.run(folder.resolve("e.conf"), folder.resolve("out"))
                .numbers(
                    "select mean, variance from {states} where stage = 'analysis' order by"
                        + " trajectory"))
        .containsExactly(new double[] {8 / 3.0, 1 / 3.0, 1, 0.5}, within(1e-12));
  }
}
