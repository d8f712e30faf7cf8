package org.spindrift.experiment;

import static org.spindrift.settings.CanonicalText.plain;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.spindrift.experiment.data.Schedule;
import org.spindrift.experiment.data.SeriesGroups;
import org.spindrift.experiment.data.SeriesReader;
import org.spindrift.experiment.data.TableSource;
import org.spindrift.io.grid.FrameTimes;
import org.spindrift.math.TimeTable;
import org.spindrift.math.formula.Forcing;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.model.ModelSetup;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * Reads one experiment's tables of what changes with time, such as forcing or the entries of a
 * matrix, and puts them on the clock of its observations.
 */
final class TimeTableReader {
  static final List<Key> KEYS =
      Key.join(
          TableSource.KEYS,
          Key.optional("variable", "the variable to read, if the files are NetCDF"),
          Key.of("gaps", "refuse", "for a missing value: refuse, skip its row, or a number to use"),
          Key.of(
              "outside", "refuse", "if the run goes beyond the table: refuse, or hold its ends"));
  static final Key BETWEEN = Key.of("between", "hold", "between two rows: hold, or interpolate");

  /** How a table's rows are used, which decides the times that it must cover. */
  enum Use {
    HELD,
    INTERPOLATED,
    OBSERVED
  }

  private final List<ForcingTable> fingerprint = new ArrayList<>();
  private final List<Consumer<Schedule>> coverageChecks = new ArrayList<>();
  private final TableTimes times;

  /** For each table that has been read, whether its times are still what they were. */
  private final List<BooleanSupplier> unchanged = new ArrayList<>();

  TimeTableReader(SeriesReader series, Section root) {
    times = new TableTimes(series, root);
  }

  /** A model's step may move the times of its own tables, and it is then read again. */
  ModelSetup readModel(Supplier<ModelSetup> reader) {
    ModelSetup setup = reader.get();
    times.setModel(setup.model());
    if (unchanged.stream().allMatch(BooleanSupplier::getAsBoolean)) {
      return setup;
    }
    fingerprint.clear();
    coverageChecks.clear();
    return reader.get();
  }

  Forcing forcing(Section given) {
    Section section = given.allow(Key.join(KEYS, BETWEEN));
    boolean interpolates =
        section.oneOf("between", List.of("hold", "interpolate")).equals("interpolate");
    TimeTable table = read(section, interpolates ? Use.INTERPOLATED : Use.HELD);
    table.requireWidth(section, "one", 1);
    return new Forcing(table.timeline(), Rows.column(table.rows(), 0), interpolates);
  }

  TimeTable table(Section section, Use use) {
    return read(section.allow(KEYS), use);
  }

  private TimeTable read(Section section, Use use) {
    TimeTable withGaps = times.table(section);
    unchanged.add(() -> Arrays.equals(withGaps.times(), times.table(section).times()));
    TimeTable table = withoutGaps(section, withGaps);
    String lastRow = table.source().apply(table.times().length - 1);
    var end = new ForcingTable.End(section, end(table.times(), use), lastRow, use != Use.OBSERVED);
    fingerprint.add(
        new ForcingTable(withGaps.times(), withGaps.rows(), use == Use.INTERPOLATED, end));
    if (section.oneOf("outside", List.of("refuse", "hold")).equals("refuse")) {
      coverageChecks.add(schedule -> checkCoverage(section, table.times(), use, schedule));
    }
    return table;
  }

  /** The times of a grid's frames, on the model's clock. */
  double[] times(Section owner, FrameTimes frames) {
    double[] read = times.frames(owner, frames);
    unchanged.add(() -> Arrays.equals(read, times.frames(owner, frames)));
    return read;
  }

  /** The data that must be unchanged for a run to be resumed. Readers add to it. */
  List<ForcingTable> fingerprint() {
    return fingerprint;
  }

  /** Refuses a table that does not cover the times of the run, which are known only later. */
  void checkCoverage(Schedule schedule) {
    for (Schedule each : schedule instanceof SeriesGroups ? schedule.series() : List.of(schedule)) {
      coverageChecks.forEach(check -> check.accept(each));
    }
  }

  private static TimeTable withoutGaps(Section section, TimeTable table) {
    double filler = TextValues.number(section.text("gaps"));
    boolean refuses =
        Double.isNaN(filler) && section.oneOf("gaps", List.of("refuse", "skip")).equals("refuse");
    double[][] rows = new double[table.rows().length][];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = Arrays.stream(table.rows()[row]).map(x -> Double.isNaN(x) ? filler : x).toArray();
      if (refuses && !Vectors.isFinite(rows[row])) {
        throw section.error(
            "gaps",
            "is refuse, and a value is missing at %s; set it to skip, or to a number to use there",
            table.source().apply(row));
      }
    }
    int[] kept =
        IntStream.range(0, rows.length).filter(row -> Vectors.isFinite(rows[row])).toArray();
    section.require(
        kept.length > 0, "file", "has no row without a missing value; check its columns");
    long gaps = Arrays.stream(table.rows()).filter(row -> !Vectors.isFinite(row)).count();
    if (gaps > 0) {
      String outcome = Double.isNaN(filler) ? "skips" : "fills";
      section.warn(
          "gaps",
          "%s %,d %s with a missing value, of %,d",
          outcome,
          gaps,
          gaps == 1 ? "row" : "rows",
          rows.length);
    }
    return new TimeTable(
        Arrays.stream(kept).mapToDouble(row -> table.times()[row]).toArray(),
        Arrays.stream(kept).mapToObj(row -> rows[row]).toArray(double[][]::new),
        row -> table.source().apply(kept[row]));
  }

  /** The last held row is taken to last as long as the row before it. */
  private static double end(double[] times, Use use) {
    int last = times.length - 1;
    return times[last] + (use == Use.HELD && last > 0 ? times[last] - times[last - 1] : 0);
  }

  private static void checkCoverage(Section section, double[] times, Use use, Schedule schedule) {
    double end = end(times, use);
    double from = schedule.time(use == Use.OBSERVED ? 1 : 0);
    double to = schedule.time(schedule.cycles());
    double slack = 1e-9 * (to - from) + 4 * Math.ulp(Math.max(Math.abs(from), Math.abs(to)));
    if (from < times[0] - slack || to > end + slack) {
      throw section.error(
          "file",
          "covers the times %s to %s, and the run needs %s to %s; extend it, or set outside = hold",
          plain(times[0]),
          plain(end),
          plain(from),
          plain(to));
    }
  }
}
