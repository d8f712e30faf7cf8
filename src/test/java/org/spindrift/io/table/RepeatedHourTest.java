package org.spindrift.io.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.spindrift.experiment.data.ObservationSeries;

/** Each value is the number of its row in time, so any other order shows. */
class RepeatedHourTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "Europe/Paris, 2021-10-30T22:00:00Z, 60, 6",
    "Europe/Paris, 2021-10-30T22:00:00Z, 10, 30",
    "Europe/Paris, 2021-10-31T00:00:00Z, 60, 2",
    "Europe/Paris, 2021-10-30T23:30:00Z, 15, 4",
    "Europe/Paris, 2021-10-31T01:30:00Z, 15, 4",
    "America/New_York, 2021-11-07T03:00:00Z, 30, 20000",
    "Australia/Lord_Howe, 2021-04-03T13:00:00Z, 10, 24"
  })
  void theOrderOfRowsTellsThePassesApart(String zone, Instant first, int minutes, int count) {
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      var shown = first.plusSeconds(60L * minutes * i).atZone(ZoneId.of(zone)).toLocalDateTime();
      rows.add("%s,a,%d\n%s,b,%d\n".formatted(shown, i, shown, i));
    }
    long start = Observed.micros(first.toString());
    // Two rows of one time show no direction.
    for (int pass = 0; pass < (count > 2 ? 2 : 1); pass++) {
      List<ObservationSeries> groups =
          new Observed(folder)
              .with("y.csv", "time,id,y\n" + String.join("", rows))
              .experiment("time-zone = " + zone, "group-by = id")
              .schedule()
              .series();
      assertThat(groups).hasSize(2);
      for (ObservationSeries series : groups) {
        assertThat(series.values()).isEqualTo(IntStream.range(0, count).asDoubleStream().toArray());
        assertThat(series.timestamps())
            .isEqualTo(
                IntStream.range(0, count)
                    .mapToLong(i -> start + 60_000_000L * minutes * i)
                    .toArray());
      }
      Collections.reverse(rows);
    }
  }

  @Test
  void aLoneRowMayBeOfEitherPass() {
    new Observed(folder)
        .with("y.csv", "time,y\n2021-10-31 01:00,1\n2021-10-31 02:00,2\n2021-10-31 03:00,3\n")
        .refuses("time-zone = Europe/Paris", "y.csv:3", "occurs twice", "time-zone");
  }
}
