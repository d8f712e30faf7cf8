package org.spindrift.observation;

import java.io.Serializable;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.OptionalLong;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/**
 * The times in [from, until), as files have them: microseconds since 1970 for dates, and {@link
 * TextValues#orderOf} for numbers.
 */
public record TimeRange(long from, long until) implements Serializable {
  public static final TimeRange ALL = new TimeRange(Long.MIN_VALUE, Long.MAX_VALUE);
  public static final List<Key> KEYS =
      List.of(
          Key.optional("from", "the first time", "leave out earlier times"),
          Key.optional("until", "beyond the last time", "leave out this time and later ones"));

  public static TimeRange read(Section section, boolean isDated) {
    return read(section, isDated, zone(section));
  }

  /** {@code zone} is that of the rows, which is used only to warn. */
  public static TimeRange read(Section section, boolean isDated, ZoneId zone) {
    long from = section.has("from") ? time(section, "from", isDated, zone) : ALL.from;
    long until = section.has("until") ? time(section, "until", isDated, zone) : ALL.until;
    section.require(from < until, "until", "is not after from; change one of them");
    return new TimeRange(from, until);
  }

  /** The time-zone of a sensor or a table, or else UTC. */
  public static ZoneId zone(Section source) {
    try {
      return source.has("time-zone") ? ZoneId.of(source.text("time-zone")) : ZoneOffset.UTC;
    } catch (DateTimeException e) {
      throw source.wrong(
          "time-zone", "an offset such as \"+01:00\", or a region such as Europe/Paris");
    }
  }

  /** A date in a key is in UTC unless it names a zone, whatever the zone of the rows. */
  public static OptionalLong date(Section section, String key, ZoneId ofRows) {
    OptionalLong date = TextValues.date(section.text(key));
    if (!date.equals(TextValues.date(section.text(key), ofRows))) {
      section.warn(
          key,
          "names no zone, so it is in UTC and not in %s; add an offset, as"
              + " \"2020-03-04T00:00+01:00\"",
          ofRows);
    }
    return date;
  }

  private static long time(Section section, String key, boolean isDated, ZoneId zone) {
    return isDated
        ? date(section, key, zone)
            .orElseThrow(() -> section.wrong(key, "a date, as 2020-03-04 or \"2020-03-04T12:00Z\""))
        : TextValues.orderOf(section.number(key));
  }

  public boolean contains(long time) {
    return time >= from && time < until;
  }
}
