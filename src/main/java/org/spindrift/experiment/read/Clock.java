package org.spindrift.experiment.read;

import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigValueFactory;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.TimeUnit;
import org.spindrift.settings.CanonicalText;
import org.spindrift.settings.Section;
import org.spindrift.settings.TextValues;

/** Turns a file's times into the model's. Dates count from the origin. */
record Clock(boolean isDated, long origin, double unitMicros) {
  static Clock of(Section root, boolean isDated, long origin) {
    return new Clock(isDated, origin, isDated ? unitMicros(root) : 1);
  }

  /** One unit of model time. */
  static double unitMicros(Section root) {
    if (!root.has("time-unit")) {
      throw root.error(
          "time-unit",
          "is missing, and the times are dates; say what one unit of model time is, as time-unit ="
              + " 1 day");
    }
    return length(root, "time-unit");
  }

  double time(long written) {
    return isDated ? (written - origin) / unitMicros : TextValues.numberOf(written);
  }

  String shown(long written) {
    return isDated
        ? Instant.EPOCH.plus(written, ChronoUnit.MICROS).toString()
        : CanonicalText.plain(time(written));
  }

  /** The stretch between two times, in microseconds or in the file's numbers. */
  double between(long from, long to) {
    return isDated ? (double) (to - from) : time(to) - time(from);
  }

  /** Reads a key such as "1 day" into microseconds. */
  static double length(Section section, String key) {
    String text = section.text(key);
    try {
      long micros =
          ConfigValueFactory.fromAnyRef(text).atKey("v").getDuration("v", TimeUnit.MICROSECONDS);
      // HOCON would take a bare number for milliseconds.
      if (micros > 0 && Double.isNaN(TextValues.number(text))) {
        return (double) micros;
      }
    } catch (ConfigException e) {
      // Refused below, in the same words as a bare number.
    }
    throw section.wrong(key, "a length in days, hours, minutes or seconds, as 1 day");
  }
}
