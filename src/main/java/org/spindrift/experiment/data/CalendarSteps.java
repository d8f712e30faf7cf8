package org.spindrift.experiment.data;

import static org.spindrift.settings.TimeLength.DAY;
import static org.spindrift.settings.TimeLength.MEAN_MONTH;
import static org.spindrift.settings.TimeLength.SECOND;

import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.settings.TimeLength;

/**
 * Steps of unequal length: months, or days and hours by a clock that changes. They are numbered
 * from the origin, and time runs evenly between two of them.
 */
record CalendarSteps(
    CfCalendar calendar, ZoneId zone, long origin, TimeLength length, Anchor anchor)
    implements Serializable {
  /** What the dates of monthly steps have in common with the origin. */
  enum Anchor {
    /** The day and the time. A shorter month has its last day instead. */
    DAY_OF_MONTH,
    /** The time that is left of the month. */
    END,
    /** The share of the month, as at noon on 16 January and at midnight on 15 February. */
    SHARE,
    /** The time, on the day in which the middle of the month lies. */
    MIDDLE_DAY
  }

  /** The months that meet most of these dates: single ones if they are as good, or whole units. */
  static CalendarSteps ofMonths(
      CfCalendar calendar, ZoneId zone, long origin, TimeLength unit, long[] dates) {
    CalendarSteps best = new CalendarSteps(calendar, zone, origin, unit, Anchor.DAY_OF_MONTH);
    long most = 0;
    // If 30 June and 30 September are all there is, 31 December should follow.
    long start = calendar.count(local(origin, zone));
    List<Anchor> anchors = new ArrayList<>(List.of(Anchor.values()));
    if (calendar.month(start + DAY) > calendar.month(start)) {
      anchors.add(0, Anchor.END);
    }
    for (TimeLength length : new TimeLength[] {new TimeLength(MEAN_MONTH, 1), unit}) {
      for (Anchor anchor : anchors) {
        CalendarSteps steps = new CalendarSteps(calendar, zone, origin, length, anchor);
        long met = Arrays.stream(dates).filter(date -> steps.position(date) % 1 == 0).count();
        // Daily rows meet some months too, and in a year they should be evenly spaced.
        boolean isOfUse = length.equals(unit) || 4 * met > dates.length;
        if (steps.date(0) == origin && met > most && isOfUse) {
          best = steps;
          most = met;
        }
      }
    }
    return best;
  }

  /**
   * What a zone's clocks show, in microseconds since 1970. A day begins at 00:00, even if they skip
   * it.
   */
  static long local(long date, ZoneId zone) {
    long shown = date + offset(date, zone);
    long unchanged = shown % DAY == 0 ? shown : date + offset(date - 1, zone);
    return unchanged < shown && unchanged % DAY == 0 ? unchanged : shown;
  }

  private static long offset(long date, ZoneId zone) {
    Instant instant = Instant.ofEpochSecond(Math.floorDiv(date, SECOND));
    return zone.getRules().getOffset(instant).getTotalSeconds() * SECOND;
  }

  /** The number of steps from the origin to a date, which is whole at each step. */
  double position(long date) {
    long step = (long) Math.floor((double) (date - origin) / length.micros());
    while (date(step) > date) {
      step--;
    }
    while (date(step + 1) <= date) {
      step++;
    }
    long from = calendar.count(date(step));
    return (double) step
        + (double) (calendar.count(date) - from) / (double) (calendar.count(date(step + 1)) - from);
  }

  /** The inverse of {@link #position}. */
  long dateAt(double position) {
    long step = (long) Math.floor(position + 1e-7);
    double share = position - (double) step;
    long from = calendar.count(date(step));
    long span = calendar.count(date(step + 1)) - from;
    // The share has too few digits for microseconds.
    return calendar.date(
        from + (share < 1e-7 ? 0 : 1000 * Math.round(share * (double) span / 1e3)));
  }

  private long date(long step) {
    long start = calendar.count(local(origin, zone));
    long shown =
        calendar.date(
            length.isFixed()
                ? start + step * (long) length.micros()
                : inMonth(start, calendar.month(start) + step * length.months()));
    var time = LocalDateTime.ofEpochSecond(Math.floorDiv(shown, SECOND), 0, ZoneOffset.UTC);
    return time.atZone(zone).toEpochSecond() * SECOND + Math.floorMod(shown, SECOND);
  }

  private long inMonth(long start, long month) {
    long first = calendar.month(start);
    long within = start - calendar.start(first);
    long days = calendar.length(month) / DAY;
    long firstDays = calendar.length(first) / DAY;
    return calendar.start(month)
        + switch (anchor) {
          case DAY_OF_MONTH -> Math.min(within, (days - 1) * DAY + within % DAY);
          case END -> Math.max(within % DAY, within + (days - firstDays) * DAY);
          case SHARE -> within * days / firstDays;
          case MIDDLE_DAY -> days / 2 * DAY + within % DAY;
        };
  }
}
