package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.spindrift.io.grid.AxisRole.Evidence;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.TimeLength;

/**
 * Finds the time at which a variable's values hold. In a forecast that is not the reference time,
 * but the reference time plus the forecast period.
 *
 * @param isUsable which variables may be times
 */
record ValidTime(Coordinates coordinates, Predicate<NetcdfVariable> isUsable) {
  Optional<NetcdfVariable> find() {
    String name = coordinates.names.time();
    if (!name.isEmpty()) {
      return Optional.of(coordinates.named(AxisRole.TIME, name)).filter(coordinates::fits);
    }
    Optional<NetcdfVariable> reference = partOfForecast(AxisRole.REFERENCE_TIME);
    Optional<NetcdfVariable> period = partOfForecast(AxisRole.FORECAST_PERIOD);
    Optional<NetcdfVariable> valid = valid(reference.filter(coordinates::isTied).isPresent());
    if (valid.isPresent()) {
      return reference.isPresent() ? valid : Optional.of(withPeriod(valid.get(), period));
    }
    if (reference.isPresent() && period.isPresent()) {
      return Optional.of(sum(reference.get(), period.get()));
    }
    Optional<NetcdfVariable> start = reference.filter(coordinates::isTied);
    start.ifPresent(
        time ->
            InputWarnings.add(
                "The only time of %s is %s, a forecast's reference time, which is taken for the"
                    + " valid time; set time = %s if it is, or add a forecast_period to the file.",
                coordinates.variable, time, time));
    return start.or(() -> period.filter(coordinates::isAttached));
  }

  /** A time that is not said to be the valid one may be the start of the forecast periods. */
  private NetcdfVariable withPeriod(NetcdfVariable time, Optional<NetcdfVariable> period) {
    if (period.filter(coordinates::isTied).isEmpty()
        || !isDated(time)
        || isCalledValid(time)
        || AxisRole.TIME.evidence(time) == Evidence.STANDARD_NAME) {
      return time;
    }
    if (period.get().size() > 1 && !time.dimensions().containsAll(period.get().dimensions())) {
      return sum(time, period.get());
    }
    if (Arrays.stream(period.get().values()).anyMatch(lead -> lead != 0)) {
      InputWarnings.add(
          "%s has the forecast period %s, which is not added to %s; set time = %3$s if that is the"
              + " valid time, or give it the standard_name forecast_reference_time.",
          coordinates.variable, period.get(), time);
    }
    return time;
  }

  private static boolean isCalledValid(NetcdfVariable time) {
    return time.name().matches("(?i)(.*/)?valid_?time") && isDated(time);
  }

  private Optional<NetcdfVariable> partOfForecast(AxisRole role) {
    return coordinates
        .candidates(role)
        .filter(isUsable)
        .filter(each -> coordinates.distance(each) <= 2)
        .min(
            Comparator.comparing((NetcdfVariable each) -> !coordinates.isTied(each))
                .thenComparing(role::evidence));
  }

  private Optional<NetcdfVariable> valid(boolean isForecast) {
    AxisRole role = AxisRole.TIME;
    Stream<NetcdfVariable> found =
        coordinates
            .candidates(role)
            .filter(isUsable)
            .filter(each -> !isPartOfForecast(each) && (!isForecast || isDated(each)))
            .filter(each -> coordinates.isTied(each) || isPlausibleUnlisted(each));
    return coordinates.best(
        role,
        found,
        Comparator.comparing((NetcdfVariable each) -> each.size() == 1)
            .thenComparing(each -> each.size() > 1 && !liesAlongTime(each))
            .thenComparing(each -> coordinates.distance(each) > 2)
            .thenComparing(each -> role.evidence(each) != Evidence.STANDARD_NAME)
            .thenComparing(each -> !isCalledValid(each))
            .thenComparing(each -> !isDated(each)));
  }

  private static boolean isPartOfForecast(NetcdfVariable time) {
    return AxisRole.REFERENCE_TIME.matches(time) || AxisRole.FORECAST_PERIOD.matches(time);
  }

  /** A date that is neither listed nor named as a time may be that of a launch or of an upload. */
  private boolean isPlausibleUnlisted(NetcdfVariable time) {
    return AxisRole.TIME.evidence(time) == Evidence.STANDARD_NAME
        || AxisRole.TIME.isUsualName(time.name())
        || (coordinates.isAttached(time)
            && time.dimensions().stream()
                .allMatch(each -> coordinates.coordinateVariable(each).isEmpty()));
  }

  private boolean liesAlongTime(NetcdfVariable time) {
    return coordinates.timeDimensions().containsAll(time.dimensions());
  }

  private static boolean isDated(NetcdfVariable time) {
    return time.lowerText("units").contains(" since ");
  }

  /** In the units of the reference time, on the dimensions of both. */
  private NetcdfVariable sum(NetcdfVariable reference, NetcdfVariable period) {
    double unit = microsOfUnit(reference);
    double periodUnit = microsOfUnit(period);
    return DerivedFile.combine(
        reference, period, (start, lead) -> start + lead * periodUnit / unit);
  }

  private double microsOfUnit(NetcdfVariable time) {
    String unit = time.lowerText("units").replaceFirst(" +since .*", "");
    return TimeLength.unit(unit)
        .filter(TimeLength::isFixed)
        .orElseThrow(
            () ->
                coordinates.file.error(
                    "the forecast period cannot be added to the reference time, since %s has no"
                        + " units of a fixed length; set time to a variable of valid times",
                    time))
        .micros();
  }
}
