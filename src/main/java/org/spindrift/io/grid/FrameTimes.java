package org.spindrift.io.grid;

import java.time.DateTimeException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.spindrift.io.grid.NetcdfVariable.NetcdfAttribute;
import org.spindrift.io.time.CfCalendar;
import org.spindrift.io.time.TimeBase;
import org.spindrift.settings.InputException;
import org.spindrift.settings.TextValues;

/**
 * The times of frames, in the files' order.
 *
 * @param micros since 1970, where the times are dates, and otherwise empty
 * @param numbers the times as they are written, where they are not dates, and otherwise empty
 * @param error why the frames have no times, and what to do; empty if they have
 */
public record FrameTimes(long[] micros, double[] numbers, String error, TimeBase base) {
  /** Gregorian dates, or numbers without a unit. */
  public FrameTimes(long[] micros, double[] numbers, String error) {
    this(micros, numbers, error, micros.length > 0 ? TimeBase.DATES : TimeBase.ROWS);
  }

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
    if (!wantsDates || !CfTimeUnits.givesDates(time)) {
      String unit = time.lowerText("units").split(" ", -1)[0];
      return new FrameTimes(new long[0], values, "", TimeBase.numbers(time.name(), unit));
    }
    try {
      CfTimeUnits units = CfTimeUnits.of(time);
      boolean isFloat = time.type() == NetcdfType.FLOAT;
      long[] micros =
          Arrays.stream(values).mapToLong(value -> units.micros(value, isFloat)).toArray();
      return new FrameTimes(micros, new double[0], "", TimeBase.dates(units.calendarOf(micros)));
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
    TimeBase base = all.get(0).base;
    String error = "";
    for (FrameTimes each : all) {
      Optional<CfCalendar> common = base.calendar().common(each.base.calendar());
      if (common.isEmpty()) {
        error =
            "the files have the calendars %s and %s; name files of one calendar"
                .formatted(base.calendar(), each.base.calendar());
      } else if (base.isDated()) {
        base = TimeBase.dates(common.get());
      }
    }
    FrameTimes joined = new FrameTimes(micros, numbers, error, base);
    return all.stream().filter(each -> !each.error.isEmpty()).findFirst().orElse(joined);
  }
}
