package org.spindrift.experiment;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.spindrift.experiment.data.ModelClock;
import org.spindrift.experiment.data.TableSource;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.SortedReadings;
import org.spindrift.math.TimeTable;
import org.spindrift.math.formula.Forcing;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** Reads what changes with time from tables: forcing, and the entries of matrices. */
public final class TimeTableReader {
  public static final List<Key> KEYS =
      Key.join(
          TableSource.KEYS,
          Key.of("gaps", "refuse", "for a missing value: refuse, skip its row, or a number to use"),
          Key.of(
              "outside", "refuse", "if the run goes beyond the table: refuse, or hold its ends"));
  public static final Key BETWEEN =
      Key.of("between", "hold", "between two rows: hold, or interpolate");

  /** How a table's rows are used, which decides the times that it must cover. */
  public enum Use {
    HELD,
    INTERPOLATED,
    OBSERVED
  }

  private TimeTableReader() {}

  public static TimeTable onClock(Readings readings, ModelClock clock) {
    SortedReadings sorted =
        SortedReadings.byGroup(readings, time -> true, SortedReadings.Duplicates.DROP).get(0);
    IntFunction<String> place = row -> readings.origin().place().apply(sorted.rows()[row]);
    double[][] rows = new double[sorted.size()][];
    for (int row = 0; row < rows.length; row++) {
      if (row > 0 && sorted.times()[row] == sorted.times()[row - 1]) {
        throw new InputException(
            "%s: the time repeats that of %s with other values; keep one row"
                .formatted(place.apply(row), place.apply(row - 1)));
      }
      rows[row] = new double[readings.width()];
      Arrays.fill(rows[row], Double.NaN);
      for (int i = sorted.offsets()[row]; i < sorted.offsets()[row + 1]; i++) {
        int cell = sorted.cells()[i];
        rows[row][readings.column(cell)] = readings.values()[cell];
      }
    }
    return new TimeTable(
        Arrays.stream(sorted.times()).mapToDouble(clock::time).toArray(), rows, place);
  }

  public static TimeTable table(Section parent, String key, Use use, ReadingContext context) {
    return table(parent.child(key).allow(KEYS), use, context);
  }

  public static Forcing forcing(Section given, ReadingContext context) {
    Section section = given.allow(Key.join(KEYS, BETWEEN));
    boolean interpolates =
        section.oneOf("between", List.of("hold", "interpolate")).equals("interpolate");
    TimeTable table = table(section, interpolates ? Use.INTERPOLATED : Use.HELD, context);
    table.requireWidth(section, "one", 1);
    return new Forcing(table.timeline(), Rows.column(table.rows(), 0), interpolates);
  }

  private static TimeTable table(Section section, Use use, ReadingContext context) {
    TimeTable table = withoutGaps(section, context.inputs().table(section));
    if (section.oneOf("outside", List.of("refuse", "hold")).equals("refuse")) {
      context.checks().add(schedule -> checkCoverage(section, table.times(), use, schedule));
    }
    return table;
  }

  private static TimeTable withoutGaps(Section section, TimeTable table) {
    double filler = TextValues.number(section.text("gaps"));
    boolean refuses =
        Double.isNaN(filler) && section.oneOf("gaps", List.of("refuse", "skip")).equals("refuse");
    double[][] rows =
        Rows.each(
            table.rows(),
            row -> Arrays.stream(row).map(value -> Double.isNaN(value) ? filler : value).toArray());
    for (int row = 0; refuses && row < rows.length; row++) {
      if (!Vectors.isFinite(rows[row])) {
        throw section.error(
            "gaps",
            "is refuse, and a value is missing at %s; set it to skip, or to a number to use there"
                .formatted(table.source().apply(row)));
      }
    }
    int[] kept =
        IntStream.range(0, rows.length).filter(row -> Vectors.isFinite(rows[row])).toArray();
    if (kept.length == 0) {
      throw section.error("file", "has no row without a missing value; check its columns");
    }
    return new TimeTable(
        Arrays.stream(kept).mapToDouble(row -> table.times()[row]).toArray(),
        Arrays.stream(kept).mapToObj(row -> rows[row]).toArray(double[][]::new),
        row -> table.source().apply(kept[row]));
  }

  /** The last held row is taken to last as long as the row before it. */
  private static void checkCoverage(Section section, double[] times, Use use, Schedule schedule) {
    int last = times.length - 1;
    double end = times[last] + (use == Use.HELD && last > 0 ? times[last] - times[last - 1] : 0);
    double from = schedule.time(use == Use.OBSERVED ? 1 : 0);
    double to = schedule.time(schedule.cycles());
    double slack = 1e-9 * (to - from) + 4 * Math.ulp(Math.max(Math.abs(from), Math.abs(to)));
    if (from < times[0] - slack || to > end + slack) {
      throw section.error(
          "file",
          "covers the times %s to %s, and the run needs %s to %s; extend it, or set outside = hold"
              .formatted(
                  CanonicalText.plain(times[0]),
                  CanonicalText.plain(end),
                  CanonicalText.plain(from),
                  CanonicalText.plain(to)));
    }
  }
}
