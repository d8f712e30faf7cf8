package org.spindrift.experiment.read;

import java.util.List;
import org.spindrift.settings.Key;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** The times from one on, and before another, as files have them. */
public record Period(long from, long until) {
  public static final List<Key> KEYS =
      List.of(
          Key.optional("from", "the first time", "leave out earlier times"),
          Key.optional("until", "beyond the last time", "leave out this time and later ones"));

  static Period read(Section section, boolean isDated) {
    Period period =
        new Period(
            section.has("from") ? time(section, "from", isDated) : Long.MIN_VALUE,
            section.has("until") ? time(section, "until", isDated) : Long.MAX_VALUE);
    if (period.from >= period.until) {
      throw section.error("until", "is not after from; change one of them");
    }
    return period;
  }

  private static long time(Section section, String key, boolean isDated) {
    return isDated
        ? TextValues.date(section.text(key))
            .orElseThrow(() -> section.wrong(key, "a date, as 2020-03-04 or \"2020-03-04T12:00Z\""))
        : TextValues.orderOf(section.number(key));
  }

  boolean holds(long time) {
    return time >= from && time < until;
  }
}
