package org.spindrift.io.grid;

import java.time.DateTimeException;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.spindrift.io.grid.NetcdfVariable.NetcdfAttribute;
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
  static FrameTimes read(Axes axes, boolean wantsDates) {
    NetcdfFile file = axes.file;
    if (axes.times.isEmpty()) {
      NetcdfAttribute start =
          file.globalAttributes.getOrDefault("time_coverage_start", NetcdfAttribute.ABSENT);
      // 20200304T120000 becomes 2020-03-04T12:00:00.
      String compact = "^(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d)";
      OptionalLong date = TextValues.date(start.text().replaceFirst(compact, "$1-$2-$3T$4:$5:$6"));
      return date.isPresent() && axes.frames.size() == 1
          ? new FrameTimes(date.stream().toArray(), new double[0], "")
          : failed(file.error("%s has no times; add a time coordinate to the file", axes.variable));
    }
    NetcdfVariable time = axes.times.get();
    double[] values = IndexSelection.read(time, axes.frames);
    if (Arrays.stream(values).anyMatch(Double::isNaN)) {
      return failed(file.error("a value of %s is missing; give every frame a time", time));
    }
    if (!wantsDates || !time.lowerText("units").contains("since")) {
      return new FrameTimes(new long[0], values, "");
    }
    try {
      CfTimeUnits units = CfTimeUnits.parse(time.lowerText("units"), time.lowerText("calendar"));
      boolean isFloat = time.type() == NetcdfType.FLOAT;
      long[] micros =
          Arrays.stream(values).mapToLong(value -> units.micros(value, isFloat)).toArray();
      return new FrameTimes(micros, new double[0], "");
    } catch (DateTimeException e) {
      String advice = "set time-format = number to take them as plain numbers";
      return failed(
          file.error(
              "the values of %s cannot be dates: %s; %s",
              time, String.valueOf(e.getMessage()), advice));
    }
  }

  static FrameTimes failed(InputException error) {
    return new FrameTimes(new long[0], new double[0], String.valueOf(error.getMessage()));
  }

  static FrameTimes join(List<FrameTimes> all) {
    long[] micros = all.stream().flatMapToLong(each -> Arrays.stream(each.micros)).toArray();
    double[] numbers = all.stream().flatMapToDouble(each -> Arrays.stream(each.numbers)).toArray();
    FrameTimes joined = new FrameTimes(micros, numbers, "");
    return all.stream().filter(each -> !each.error.isEmpty()).findFirst().orElse(joined);
  }
}
