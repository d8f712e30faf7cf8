package org.spindrift.experiment.data;

import static org.spindrift.settings.TextValues.quoted;
import static org.spindrift.settings.TimeLength.DAY;
import static org.spindrift.settings.TimeLength.SECOND;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.spindrift.io.table.Readings;
import org.spindrift.io.table.TimeFormat;
import org.spindrift.io.time.TimeBase;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.TimeLength;

/**
 * Applies time-unit to times that are numbers. They are model time, unless their file states
 * another unit, or their size shows that they are Unix times or a spreadsheet's serials.
 */
record NumericTimes(Section source, Readings readings, TimeLength unit) {
  private static final List<String> UNIX_UNITS =
      List.of("seconds", "milliseconds", "microseconds", "nanoseconds");

  // Unix seconds from 1973 to 2100, and serials from 1954 to 2064.
  private static final double FIRST_UNIX = 1e8;
  private static final double LAST_UNIX = 4.1e9;
  private static final double FIRST_SERIAL = 20_000;
  private static final double LAST_SERIAL = 60_000;
  private static final int GAPS_SAMPLED = 1000;

  static Readings read(Section root, Section source, Function<Section, Readings> reader) {
    Readings readings = reader.apply(source);
    TimeBase base = readings.base();
    if (base.isDated() || base.name().isEmpty()) {
      return readings;
    }
    if (root.has("time-unit")) {
      return new NumericTimes(source, readings, ModelClock.unit(root)).convert(reader);
    }
    if (TimeLength.unit(format(source)).isPresent() || base.unit().equals(TimeBase.CLOCK)) {
      throw root.error(
          "time-unit",
          "is missing, and the times of %s are durations; say what one unit of model time is, as"
              + " time-unit = 1 hour",
          source.texts("file").get(0));
    }
    if (stated(base).filter(each -> each.micros() < 1000).isPresent()) {
      String complaint =
          "has its times in %s, which is thus the model's unit; set time-unit for another";
      source.warn("file", complaint, quoted(base.unit()));
    }
    return readings;
  }

  private static String format(Section source) {
    return source.has("time-format") ? source.text("time-format") : "auto";
  }

  /** The unit that is written beside the name, or as its last word, as in time_s. */
  private static Optional<TimeLength> stated(TimeBase base) {
    if (!base.unit().isEmpty()) {
      return TimeLength.unit(
          base.unit().equals(TimeBase.CLOCK) ? "s" : base.unit().split(" ", -1)[0]);
    }
    String[] words = base.name().split("[ _./-]", -1);
    String last = words[words.length - 1];
    boolean isPartOfDate = base.name().matches("(?is).*[ _.-]of[ _.-].*");
    return isPartOfDate || (last.length() == 1 && (words.length == 1 || !"shd".contains(last)))
        ? Optional.empty()
        : TimeLength.unit(last);
  }

  private Readings convert(Function<Section, Readings> reader) {
    Optional<TimeLength> stated = stated(readings.base());
    if (format(source).equalsIgnoreCase("number")) {
      return stated.filter(own -> !own.equals(unit)).isPresent() ? asModelTime() : readings;
    }
    boolean mayBeDates = format(source).equalsIgnoreCase("auto");
    boolean isTable = !source.has("variable");
    String written = readings.base().unit();
    if (isTable && TimeFormat.of(written).orElse(null) instanceof TimeFormat.Since) {
      return reader.apply(withFormat(written));
    }
    DoubleSummaryStatistics range =
        Arrays.stream(readings.times()).mapToDouble(TextValues::numberOf).summaryStatistics();
    for (int i = 0; i < UNIX_UNITS.size() && mayBeDates; i++) {
      TimeLength own = TimeLength.unit(UNIX_UNITS.get(i)).orElseThrow();
      double perSecond = Math.rint(SECOND / own.micros());

      if (range.getMin() >= FIRST_UNIX * perSecond
          && range.getMax() <= LAST_UNIX * perSecond
          && (stated.isEmpty() || stated.get().equals(own))) {
        return own.equals(unit) ? readings : unix(own, UNIX_UNITS.get(i) + " since 1970-01-01");
      }
    }
    // The year 1871 is no span of time.
    boolean isYear = stated.filter(own -> own.months() == 12).isPresent() && range.getMin() > 1000;
    if (stated.isPresent() && !(isYear && unit.isFixed())) {
      return scaled(stated.get());
    }
    if (isTable
        && range.getMin() >= FIRST_SERIAL
        && range.getMax() <= LAST_SERIAL
        && areSerials()) {
      String format = "days since 1899-12-30";
      warnOfGuess("a spreadsheet's dates", format);
      return reader.apply(withFormat(format));
    }
    boolean areYears = unit.months() == 12 && range.getMax() < 3000;
    return !areYears && (usualGap() > 1.001 || range.getMin() > 1000) ? asModelTime() : readings;
  }

  /** By the column's name, or since the usual gap is nearer to one unit if it is in days. */
  private boolean areSerials() {
    double gap = usualGap();
    return unit.micros() != DAY
        && (readings.base().name().matches("(?is).*(date|stamp|serial).*")
            || Math.abs(Math.log(gap * DAY / unit.micros())) < Math.abs(Math.log(gap)));
  }

  private double usualGap() {
    long[] times = readings.times();
    double[] gaps =
        IntStream.range(1, times.length)
            .mapToDouble(i -> TextValues.numberOf(times[i]) - TextValues.numberOf(times[i - 1]))
            .map(Math::abs)
            .filter(gap -> gap > 0)
            .limit(GAPS_SAMPLED)
            .sorted()
            .toArray();
    return gaps.length == 0 ? 1 : gaps[(gaps.length - 1) / 2];
  }

  private Section withFormat(String format) {
    return source.with("time-format", format);
  }

  private Readings unix(TimeLength own, String format) {
    var since = new TimeFormat.Since(own, 0, true);
    long[] dates =
        Arrays.stream(readings.times()).map(t -> since.micros(TextValues.numberOf(t))).toArray();
    warnOfGuess("Unix times", format);
    return readings.withTimes(TimeBase.DATES, dates);
  }

  private void warnOfGuess(String kind, String format) {
    source.warn(
        "file",
        "has times that are read as %s, so that time-unit applies; set time-format = \"%s\" if they"
            + " are, or else time-format = number",
        kind,
        format);
  }

  private Readings scaled(TimeLength own) {
    if (own.equals(unit)) {
      return readings;
    }
    // One whole ratio rounds once.
    double ratio = unit.micros() / own.micros();
    double inverse = own.micros() / unit.micros();
    long[] times =
        Arrays.stream(readings.times())
            .mapToDouble(TextValues::numberOf)
            .map(number -> ratio > 1 ? number / ratio : number * inverse)
            .mapToLong(TextValues::orderOf)
            .toArray();
    source.require(
        Arrays.stream(times).allMatch(time -> Double.isFinite(TextValues.numberOf(time))),
        "file",
        "has a time beyond all numbers; check its unit and time-unit");
    return readings.withTimes(readings.base(), times);
  }

  private Readings asModelTime() {
    source.warn(
        "file",
        "has numbers such as %s as times, which are taken to count time-unit; if they count"
            + " something else, set time-format, as hours or \"days since 1899-12-30\", or else"
            + " time-format = number",
        CanonicalText.plain(TextValues.numberOf(readings.times()[readings.rows() - 1])));
    return readings;
  }
}
