package org.spindrift.io.time;

/**
 * What the times of one source are: dates in a calendar, or numbers.
 *
 * @param name of the column or variable of numbers; empty if they count the rows
 * @param unit the one that the file states for its numbers, or empty
 */
public record TimeBase(boolean isDated, CfCalendar calendar, String name, String unit) {
  public static final TimeBase DATES = dates(CfCalendar.PROLEPTIC_GREGORIAN);
  public static final TimeBase ROWS = numbers("", "");

  /** The unit of durations that were written with colons, and are held as seconds. */
  public static final String CLOCK = "hh:mm:ss";

  public static TimeBase dates(CfCalendar calendar) {
    return new TimeBase(true, calendar, "", "");
  }

  public static TimeBase numbers(String name, String unit) {
    return new TimeBase(false, CfCalendar.PROLEPTIC_GREGORIAN, name, unit);
  }
}
