package org.spindrift.experiment;

import static org.spindrift.settings.CanonicalText.plain;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.math.Timeline;
import org.spindrift.settings.Section;

/**
 * A table that drives a model or a sensor, on the model's clock. Its times rise.
 *
 * @param end null if no section names the table
 */
public record ForcingTable(
    double[] times, double[][] rows, boolean interpolates, @Nullable End end) {
  /** The time up to which a table is known, and where its last row came from. */
  record End(Section section, double time, String lastRow, boolean isReadByForecasts) {}

  public ForcingTable(double[] times, double[][] rows) {
    this(times, rows, false, null);
  }

  /** Warns if the run, or the longest of its methods' forecasts, goes past the table's end. */
  void warnIfPassed(Schedule schedule, List<Study.Method> methods) {
    if (end == null) {
      return;
    }
    double last =
        schedule.series().stream()
            .mapToDouble(each -> each.time(each.cycles()))
            .reduce(schedule.time(schedule.cycles()), Math::max);
    double reach = last + (end.isReadByForecasts ? Study.Method.longestForecast(methods) : 0);
    double covered = end.time + 1e-9 * (reach - schedule.time(0)) + 4 * Math.ulp(reach);
    if (reach > covered) {
      end.section.warn(
          "file",
          "ends at time %s, and the %s goes on to %s with its last row held (%s); extend it",
          plain(end.time),
          last > covered ? "run" : "forecast",
          plain(reach),
          end.lastRow);
    }
  }

  /** How many of the first rows decide its values up to a time. Rows with gaps may be skipped. */
  public int rowsRead(double until) {
    if (times.length == 0) {
      return 0;
    }
    int row = new Timeline(times).row(until);
    boolean needsNext =
        interpolates
            ? times[row] < until - 4 * Math.ulp(until) || isGap(row)
            : IntStream.rangeClosed(0, row).allMatch(this::isGap);
    while (needsNext && row + 1 < times.length) {
      needsNext = isGap(++row);
    }
    return row + 1;
  }

  private boolean isGap(int row) {
    return Arrays.stream(rows[row]).allMatch(Double::isNaN);
  }
}
