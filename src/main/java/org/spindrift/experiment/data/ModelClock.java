package org.spindrift.experiment.data;

import static org.spindrift.settings.CanonicalText.plain;
import static org.spindrift.settings.TimeLength.DAY;
import static org.spindrift.settings.TimeLength.HOUR;

import java.io.Serializable;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.spindrift.io.table.Readings;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.observation.TimeRange;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;
import org.spindrift.settings.TimeLength;

/**
 * Converts the times in files to model time. Dates count from the origin, in units of time-unit.
 *
 * @param zone that of months and days
 * @param steps null if model time runs evenly
 */
public record ModelClock(
    boolean isDated,
    long origin,
    double unitMicros,
    CfCalendar calendar,
    ZoneId zone,
    @Nullable CalendarSteps steps)
    implements Serializable {
  public static final ModelClock NUMBERS =
      new ModelClock(false, 0, 1, CfCalendar.PROLEPTIC_GREGORIAN, ZoneOffset.UTC, null);

  /** So many of the first dates decide on which day of the month the steps fall. */
  private static final int DATES_SAMPLED = 48;

  /** The clock whose months, if time-unit has any, suit these dates. */
  public static ModelClock of(
      Section root, CfCalendar calendar, ZoneId zone, long origin, List<long[]> dates) {
    TimeLength unit = unit(root);
    if (unit.isFixed()) {
      return new ModelClock(true, origin, unit.micros(), calendar, zone, null);
    }
    CfCalendar civil = calendar == CfCalendar.UTC ? CfCalendar.PROLEPTIC_GREGORIAN : calendar;
    long[] first =
        dates.stream()
            .flatMapToLong(Arrays::stream)
            .filter(date -> date >= origin)
            .sorted()
            .distinct()
            .limit(DATES_SAMPLED)
            .toArray();
    CalendarSteps months = CalendarSteps.ofMonths(civil, zone, origin, unit, first);
    return new ModelClock(true, origin, unit.micros(), civil, zone, months);
  }

  /** One unit of model time. */
  public static TimeLength unit(Section root) {
    root.require(
        root.has("time-unit"),
        "time-unit",
        "is missing, and the times are dates; say what one unit of model time is, as time-unit ="
            + " 1 day");
    return TimeLength.read(root, "time-unit");
  }

  /**
   * Lets a model's step follow the zone's clocks, if the rows do so where the clocks change. Steps
   * of whole days are taken to do so until a row shows otherwise.
   */
  ModelClock withLocalSteps(OptionalDouble step, List<Readings> sensors) {
    long length = Math.round(step.orElse(0) * unitMicros);
    if (steps != null || zone.getRules().isFixedOffset() || length <= HOUR || length > 366 * DAY) {
      return this;
    }
    long votes =
        sensors.stream().mapToLong(each -> votesForLocalSteps(each, (double) length)).sum();
    if (votes < 0 || (votes == 0 && length % DAY != 0)) {
      return this;
    }
    var anchor = CalendarSteps.Anchor.DAY_OF_MONTH;
    var local =
        new CalendarSteps(calendar, zone, origin, new TimeLength((double) length, 0), anchor);
    return new ModelClock(true, origin, unitMicros, calendar, zone, local);
  }

  /** The gaps that are nearer to whole steps by the local clock, less those that are further. */
  private long votesForLocalSteps(Readings readings, double length) {
    int[] groups = readings.groups().codes();
    int[] previous = new int[Math.max(1, readings.groups().names().size())];
    Arrays.fill(previous, -1);
    long[] dates = readings.times();
    long votes = 0;
    for (int row = 0; row < dates.length; row++) {
      int group = groups.length == 0 ? 0 : groups[row];
      long from = dates[previous[group] < 0 ? row : previous[group]];
      long shown = CalendarSteps.local(dates[row], zone) - CalendarSteps.local(from, zone);
      votes +=
          Double.compare(
              Math.abs(Math.IEEEremainder((double) (dates[row] - from), length)),
              Math.abs(Math.IEEEremainder((double) shown, length)));
      previous[group] = row;
    }
    return votes;
  }

  boolean isMonthly() {
    return steps != null && !steps.length().isFixed();
  }

  /**
   * A key's time as files have it; empty if it is not set, or is no date though they have dates.
   */
  OptionalLong written(Section section, String key) {
    if (!section.has(key)) {
      return OptionalLong.empty();
    }
    return isDated
        ? TimeRange.date(section, key, zone).stream()
            .filter(date -> Math.abs(date) <= TimeLength.FURTHEST_DATE)
            .findAny()
        : OptionalLong.of(TextValues.orderOf(section.number(key)));
  }

  /** The same steps, with another date as time 0. */
  ModelClock startingAt(long date) {
    return isDated ? new ModelClock(true, date, unitMicros, calendar, zone, steps) : this;
  }

  public double time(long written) {
    if (!isDated) {
      return TextValues.numberOf(written);
    }
    return steps == null
        ? between(origin, written) / unitMicros
        : (steps.position(written) - steps.position(origin)) * steps.length().micros() / unitMicros;
  }

  /** The time, as files have it, that lies a number of intervals of model time after another. */
  public long plus(long written, double count, double interval) {
    if (!isDated) {
      return TextValues.orderOf(time(written) + count * interval);
    }
    double micros = count * (interval * unitMicros);
    return steps == null
        ? calendar.date(calendar.count(written) + Math.round(micros))
        : steps.dateAt(steps.position(written) + micros / steps.length().micros());
  }

  String format(long written) {
    return isDated
        ? Instant.EPOCH.plus(written, ChronoUnit.MICROS).toString()
        : plain(time(written));
  }

  /** The span between two times, in microseconds or in the file's numbers. */
  double between(long from, long to) {
    return isDated ? (double) (calendar.count(to) - calendar.count(from)) : time(to) - time(from);
  }
}
