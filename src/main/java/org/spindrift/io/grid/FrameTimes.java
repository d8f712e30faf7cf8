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
 * @param numbers the times as they are written, where they are not dates, and otherwise empty
 * @param error why the frames have no times, and what to do; empty if they have
 */
public record FrameTimes(long[] micros, double[] numbers, String error) {
  public boolean isDated() {
    return micros.length > 0;
  }

  /** An error is returned, not thrown, since a mask or a geometry needs no times. */
  static FrameTimes read(
      NetcdfFile file,
      NetcdfVariable variable,
      Axes axes,
      IndexSelection frames,
      boolean wantsDates) {
    if (axes.times().isEmpty()) {
      NetcdfAttribute start = file.attributes().get("time_coverage_start");
      OptionalLong date =
          start == null || frames.size() > 1
              ? OptionalLong.empty()
              : TextValues.date(toExtendedIso(start.text()));
      return date.isPresent()
          ? dated(date.getAsLong())
          : failed(
              file.error(
                  "%s has no times; add a time coordinate to the file", variable.quotedName()));
    }
    NetcdfVariable time = axes.times().get();
    double[] values = IndexSelection.read(file, time, frames);
    if (Arrays.stream(values).anyMatch(Double::isNaN)) {
      return failed(
          file.error("a value of %s is missing; give every frame a time", time.quotedName()));
    }
    String units = time.lowerText("units");
    if (!wantsDates || !units.contains("since")) {
      return new FrameTimes(new long[0], values, "");
    }
    try {
      CfTimeUnits timeUnits = CfTimeUnits.parse(units, time.lowerText("calendar"));
      boolean isFloat = time.type() == NetcdfType.FLOAT;
      return dated(
          Arrays.stream(values).mapToLong(value -> timeUnits.micros(value, isFloat)).toArray());
    } catch (DateTimeException e) {
      return failed(
          file.error(
              "the values of %s cannot be dates: %s; set time-format = number to take them as plain"
                  + " numbers",
              time.quotedName(), String.valueOf(e.getMessage())));
    }
  }

  private static FrameTimes dated(long... micros) {
    return new FrameTimes(micros, new double[0], "");
  }

  /** 20200304T120000 becomes 2020-03-04T12:00:00. */
  private static String toExtendedIso(String text) {
    return text.replaceFirst(
        "^(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d)", "$1-$2-$3T$4:$5:$6");
  }

  static FrameTimes failed(InputException error) {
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
