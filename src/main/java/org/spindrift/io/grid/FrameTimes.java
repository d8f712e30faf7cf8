package org.spindrift.io.grid;

import java.time.DateTimeException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/**
 * The times of frames, in the files' order.
 *
 * @param micros since 1970, where the times are dates, and otherwise empty
 * @param numbers the times as they are written, where they are no dates, and otherwise empty
 * @param error why the frames have no times, and what to do; empty if they have
 */
public record FrameTimes(long[] micros, double[] numbers, String error) {
  public boolean isDated() {
    return micros.length > 0;
  }

  /** A fault is kept for later, since a mask or a geometry needs no times. */
  static FrameTimes read(
      Dataset file, Variable variable, Axes axes, IndexSelection frames, boolean wantsDates) {
    if (axes.times().isEmpty()) {
      Attribute start = file.attributes().get("time_coverage_start");
      OptionalLong date =
          start == null || frames.size() > 1
              ? OptionalLong.empty()
              : TextValues.date(isoOf(start.text()));
      return date.isPresent()
          ? new FrameTimes(new long[] {date.getAsLong()}, new double[0], "")
          : faulty(
              file.refusal(
                  "%s has no times; add a time coordinate to the file",
                  TextValues.quoted(variable.name())));
    }
    Variable time = axes.times().get();
    double[] values = IndexSelection.read(file, time, frames);
    if (Arrays.stream(values).anyMatch(Double::isNaN)) {
      return faulty(
          file.refusal(
              "a value of %s is missing; give every frame a time", TextValues.quoted(time.name())));
    }
    String units = time.lowerText("units");
    if (!wantsDates || !units.contains("since")) {
      return new FrameTimes(new long[0], values, "");
    }
    try {
      TimeUnits clock = TimeUnits.parse(units, time.lowerText("calendar"));
      return new FrameTimes(
          Arrays.stream(values)
              .mapToLong(value -> clock.micros(value, time.storage() == NetcdfType.FLOAT))
              .toArray(),
          new double[0],
          "");
    } catch (DateTimeException e) {
      return faulty(
          file.refusal(
              "the values of %s cannot be dates: %s; set time-format = number to take them as plain"
                  + " numbers",
              TextValues.quoted(time.name()), String.valueOf(e.getMessage())));
    }
  }

  private static String isoOf(String text) {
    return text.replaceFirst(
        "^(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d)", "$1-$2-$3T$4:$5:$6");
  }

  static FrameTimes faulty(InputException error) {
    return new FrameTimes(new long[0], new double[0], String.valueOf(error.getMessage()));
  }

  static FrameTimes join(List<FrameTimes> all) {
    return all.stream()
        .filter(each -> !each.error.isEmpty())
        .findFirst()
        .orElseGet(
            () ->
                new FrameTimes(
                    all.stream().flatMapToLong(each -> Arrays.stream(each.micros)).toArray(),
                    all.stream().flatMapToDouble(each -> Arrays.stream(each.numbers)).toArray(),
                    ""));
  }
}
