package org.spindrift.experiment.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.spindrift.experiment.Schedule;
import org.spindrift.experiment.data.TableSource;
import org.spindrift.math.Timeline;
import org.spindrift.math.formula.Forcing;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.InputException;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** Reads what changes with time from tables: forcing, and the entries of matrices. */
public final class TimedReader {
  public static final List<Key> KEYS =
      Key.join(
          TableSource.KEYS,
          Key.of("gaps", "refuse", "for a missing value: refuse, skip its row, or a number to use"),
          Key.of(
              "outside", "refuse", "if the run goes beyond the table: refuse, or hold its ends"));
  public static final Key BETWEEN =
      Key.of("between", "hold", "between two rows: hold, or interpolate");

  /** A table without gaps, with the section that names it. */
  record Table(Section section, Timed timed) {
    int width() {
      return timed.columns().size();
    }

    Timeline timeline() {
      return new Timeline(timed.times());
    }

    <T> List<T> each(Function<double[], T> maker) {
      List<T> made = new ArrayList<>();
      for (double[] row : timed.rows()) {
        try {
          made.add(maker.apply(row));
        } catch (IllegalArgumentException e) {
          throw new InputException(timed.place().apply(made.size()) + ": " + e.getMessage());
        }
      }
      return made;
    }

    /** Refuses any other number of columns than these. */
    void needs(String wanted, long... widths) {
      if (Arrays.stream(widths).noneMatch(width -> width == width())) {
        throw section.error("columns", "gives %d columns; choose %s".formatted(width(), wanted));
      }
    }
  }

  /** How a table's rows are used, which decides the times that it must cover. */
  enum Use {
    HELD,
    INTERPOLATED,
    OBSERVED
  }

  private TimedReader() {}

  /** A table's row as the rows of a matrix. */
  static double[][] cut(double[] row, int width) {
    double[][] rows = new double[row.length / width][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(row, i * width, (i + 1) * width));
    return rows;
  }

  static Table table(Section parent, String key, Use use, ReadingContext around) {
    return table(parent.child(key).allow(KEYS), use, around);
  }

  static Forcing forcing(Section given, ReadingContext around) {
    Section section = given.allow(Key.join(KEYS, BETWEEN));
    boolean interpolates =
        section.oneOf("between", List.of("hold", "interpolate")).equals("interpolate");
    Table table = table(section, interpolates ? Use.INTERPOLATED : Use.HELD, around);
    table.needs("one", 1);
    return new Forcing(table.timeline(), Rows.column(table.timed.rows(), 0), interpolates);
  }

  private static Table table(Section section, Use use, ReadingContext around) {
    Timed timed = withoutGaps(section, around.inputs().table(section));
    if (section.oneOf("outside", List.of("refuse", "hold")).equals("refuse")) {
      around.checks().add(schedule -> checkCover(section, timed.times(), use, schedule));
    }
    return new Table(section, timed);
  }

  private static Timed withoutGaps(Section section, Timed timed) {
    double filler = TextValues.number(section.text("gaps"));
    boolean refuses =
        Double.isNaN(filler) && section.oneOf("gaps", List.of("refuse", "skip")).equals("refuse");
    double[][] rows =
        Rows.each(
            timed.rows(),
            row -> Arrays.stream(row).map(value -> Double.isNaN(value) ? filler : value).toArray());
    for (int row = 0; refuses && row < rows.length; row++) {
      if (!Vectors.isFinite(rows[row])) {
        throw section.error(
            "gaps",
            "is refuse, and a value is missing at %s; set it to skip, or to a number to use there"
                .formatted(timed.place().apply(row)));
      }
    }
    int[] kept =
        IntStream.range(0, rows.length).filter(row -> Vectors.isFinite(rows[row])).toArray();
    if (kept.length == 0) {
      throw section.error("file", "has no row without a missing value; check its columns");
    }
    return new Timed(
        Arrays.stream(kept).mapToDouble(row -> timed.times()[row]).toArray(),
        Arrays.stream(kept).mapToObj(row -> rows[row]).toArray(double[][]::new),
        timed.columns(),
        row -> timed.place().apply(kept[row]));
  }

  /** The last of some held rows lasts as long as the one before it. */
  private static void checkCover(Section section, double[] times, Use use, Schedule schedule) {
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
