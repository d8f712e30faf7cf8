package org.spindrift.experiment;

import static org.spindrift.settings.TextValues.quoted;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.spindrift.experiment.StateUnits.Stated;
import org.spindrift.experiment.data.ColumnUnits;
import org.spindrift.io.table.Readings;
import org.spindrift.math.linalg.LinearMap;
import org.spindrift.math.statistics.EmpiricalLaw;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.observation.sensor.SensorDefinition;
import org.spindrift.settings.InputWarnings;
import org.spindrift.settings.Section;
import org.spindrift.settings.Unit;
import org.spindrift.settings.Unit.Conversion;

/**
 * Compares the units that sensors state with the state's and with each other's, and converts or
 * refuses those that disagree. Only values that are the state's own quantity are converted: a
 * formula or a factor may already hold the conversion.
 */
final class SensorUnits {
  /** In standard deviations: a value this near the prior fits it, and one twice as far does not. */
  private static final double FITS = 5;

  /** Kelvins below this are differences, such as anomalies. */
  private static final double LEAST_TEMPERATURE = 20;

  private final StateUnits state;
  private final Law prior;

  /** For each quantity of the state that has no unit, the first column that sees it. */
  private final Map<Integer, Column> firstColumns = new HashMap<>();

  private final Map<List<String>, Optional<Conversion>> conversions = new HashMap<>();
  private final Map<List<Object>, Conversion> decisions = new HashMap<>();
  private final Set<List<String>> warned = new HashSet<>();

  SensorUnits(StateUnits state, Law prior) {
    this.state = state;
    this.prior = prior;
  }

  /** One of a sensor's columns, with its stated unit and the sensor's bias for it. */
  private record Column(
      SensorDefinition sensor, ColumnUnits units, int index, String unit, double bias) {
    LinearMap row() {
      return sensor.observationModel().matrix().select(new int[] {index});
    }

    String key() {
      return sensor.section().path(ColumnUnits.KEY.name());
    }

    @Override
    public String toString() {
      return "column %s of sensor %s".formatted(units.label(index, unit), sensor.name());
    }
  }

  /** The sensor, with the conversions that take its readings into the state's units. */
  SensorDefinition convert(SensorDefinition sensor, Readings readings) {
    ColumnUnits columns = new ColumnUnits(sensor.section(), readings);
    if (readings.width() != sensor.size() || !sensor.isAdditive()) {
      return sensor;
    }
    List<String> units = columns.all();
    double[] biases = sensor.bias();
    List<Conversion> all = new ArrayList<>();
    for (int i = 0; i < units.size(); i++) {
      Column column =
          new Column(sensor, columns, i, units.get(i), biases.length > 0 ? biases[i] : 0);
      all.add(column.unit.isEmpty() ? Conversion.NONE : conversion(column));
    }
    if (all.stream().anyMatch(each -> each.factor() != 1)) {
      requireScalable(sensor, all);
    }
    return all.stream().allMatch(Conversion::isNone) ? sensor : sensor.converted(all);
  }

  private Conversion conversion(Column column) {
    LinearMap row = column.row();
    int[] components = IntStream.range(0, row.start(1)).map(row::column).toArray();
    List<Stated> targets =
        IntStream.of(components).mapToObj(state::of).flatMap(Optional::stream).toList();
    double sum = IntStream.range(0, components.length).mapToDouble(row::value).sum();
    boolean isMean = Math.abs(sum - 1) < 1e-9;
    boolean isSum = IntStream.range(0, components.length).allMatch(k -> row.value(k) == 1);
    if (targets.isEmpty()) {
      for (int component : isMean || isSum ? components : new int[0]) {
        compare(column, firstColumns.computeIfAbsent(state.quantity(component), any -> column));
      }
      return Conversion.NONE;
    }
    Stated target = targets.get(0);
    Optional<Conversion> conversion = between(column.unit, target.unit());
    if (conversion.filter(Conversion::isNone).isPresent()
        || targets.stream().anyMatch(each -> !each.unit().equals(target.unit()))) {
      return Conversion.NONE;
    }
    if (!isMean && !isSum) {
      conversion.ifPresent(needed -> checkOwnConversion(column, target, needed, sum));
      return Conversion.NONE;
    }
    if (conversion.isEmpty()) {
      reportUnlike(column, target);
      return Conversion.NONE;
    }
    // The first column decides for all like it, as each decision reads the values and the prior.
    return decisions.computeIfAbsent(
        List.of(column.sensor.name(), column.unit, target.unit(), column.bias),
        any -> chosen(column, target, conversion.get()));
  }

  private Optional<Conversion> between(String from, String to) {
    return from.equals(to)
        ? Optional.of(Conversion.NONE)
        : conversions.computeIfAbsent(List.of(from, to), any -> Unit.conversion(from, to));
  }

  /** Degrees may be those of an anomaly, and a unit that is not certain may be no unit at all. */
  private Conversion chosen(Column column, Stated target, Conversion whole) {
    if (whole.factor() == 1
        && Math.abs(column.bias + whole.shift()) < Math.abs(whole.shift()) / 2) {
      // The sensor's bias already makes the conversion.
      return Conversion.NONE;
    }
    if (column.units.isSetByKey()) {
      return whole;
    }
    boolean isCertain = target.isCertain() && column.units.isCertain(column.index);
    Conversion other = isCertain ? whole.ofDifferences() : Conversion.NONE;
    double value =
        other.equals(whole) ? Double.NaN : column.units.typicalValue(column.index) - column.bias;
    boolean isAnomaly = value < LEAST_TEMPERATURE && Unit.isSame(column.unit, "K");
    if (isAnomaly || fitsOnlyAs(column, value, other, whole)) {
      Conversion used = isAnomaly ? whole.ofDifferences() : other;
      warn(
          column,
          target,
          false,
          "%s, since only so does it fit %s; to convert it in full set %s = \"%s\"",
          used.isNone() ? "It is used as it stands" : "It is converted as a difference",
          isAnomaly ? "any temperature" : "the prior",
          column.key(),
          column.unit);
      return used;
    }
    warn(
        column,
        target,
        false,
        "It is converted, and so are the sensor's errors and bias, which are read in its own unit;"
            + " confirm that with %s = \"%s\", or set it to none",
        column.key(),
        column.unit);
    return whole;
  }

  private boolean fitsOnlyAs(Column column, double value, Conversion fitting, Conversion other) {
    if (Double.isNaN(value)) {
      return false;
    }
    LinearMap row = column.row();
    Moments seen =
        prior instanceof EmpiricalLaw stored
            ? stored.through(row)
            : new Moments(row.apply(prior.mean()), prior.variance().variancesThrough(row));
    double expected = seen.mean()[0];
    double spread = Math.sqrt(seen.variance()[0]);
    double error = Math.sqrt(column.sensor.observationModel().noise().variances()[column.index]);
    return Math.abs(fitting.apply(value) - expected)
            < FITS * Math.hypot(spread, error * fitting.factor())
        && Math.abs(other.apply(value) - expected)
            > 2 * FITS * Math.hypot(spread, error * other.factor());
  }

  /** For a sensor that sees the state times factors of its own, which add up to {@code gain}. */
  private void checkOwnConversion(Column column, Stated target, Conversion needed, double gain) {
    boolean isConverted =
        gain == 0
            ? needed.factor() == 1
            : Math.abs(gain * needed.factor() - 1) < 0.02
                && (needed.shift() == 0 || column.bias != 0);
    if (!isConverted) {
      warn(
          column,
          target,
          true,
          "It is not converted, as the sensor has factors of its own; if its scale and bias make"
              + " the conversion, set %s = none",
          column.key());
    }
  }

  /** Two columns see one quantity of the state, whose own unit is unknown. */
  private void compare(Column column, Column first) {
    Optional<Conversion> conversion = between(column.unit, first.unit);
    if (conversion.filter(Conversion::isNone).isPresent()) {
      return;
    }
    if (conversion.isPresent() && conversion.get().factor() == 1) {
      double apart =
          (column.units.typicalValue(column.index) - column.bias)
              - (first.units.typicalValue(first.index) - first.bias);
      if (Math.abs(apart) < Math.abs(conversion.get().shift()) / 2) {
        // They are anomalies, or a bias makes the conversion.
        return;
      }
    }
    Stated other =
        new Stated(
            first.unit,
            first + ", which sees the same component,",
            first.units.isCertain(first.index));
    if (conversion.isPresent()) {
      String fix = "set model.units to the unit to convert both to";
      boolean hasBias = column.sensor.section().has("bias") || first.sensor.section().has("bias");
      // A bias that is learnt would shift the zero.
      report(column, other, fix, !hasBias || conversion.get().factor() != 1);
    } else if (Unit.parse(column.unit).isPresent() || Unit.parse(first.unit).isPresent()) {
      reportUnlike(column, other);
    }
  }

  /** For units that no conversion joins. */
  private void reportUnlike(Column column, Stated other) {
    boolean isCertain =
        other.isCertain()
            && column.units.isCertain(column.index)
            && Stream.of(column.unit, other.unit()).allMatch(SensorUnits::isPlainUnit)
            // Rain in mm may be that of a day, or of whatever the step is.
            && !(Unit.isSame(column.unit, "mm")
                && Unit.conversion(other.unit(), "mm/day").isPresent());
    report(column, other, "mend one of them", isCertain);
  }

  /** A heading may be "temp (min)", "temp (in)", "probe (A)" or "temp (deg)". */
  private static boolean isPlainUnit(String text) {
    return Unit.parse(text).isPresent()
        && !text.matches("(?i)min|in|[a-z&&[^kcfms]]")
        && !Unit.isSame(text, "deg");
  }

  private void report(Column column, Stated other, String fix, boolean refuses) {
    column
        .sensor
        .section()
        .require(
            !refuses,
            ColumnUnits.KEY.name(),
            "disagree: %s is in %s, and %s; %s, or set %s = none to take the numbers as they stand",
            column,
            quoted(column.unit),
            other,
            fix,
            column.key());
    warn(column, other, true, "It is used as it stands; %s, or set %s = none", fix, column.key());
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private void warn(
      Column column, Stated other, boolean isDistorting, String outcome, Object... parts) {
    // Once for all the columns of a wide table.
    if (warned.add(List.of(column.sensor.name(), column.unit, other.unit(), outcome))) {
      String text =
          "The %s is in %s, and %s. %s."
              .formatted(column, quoted(column.unit), other, outcome.formatted(parts));
      InputWarnings.add(isDistorting ? InputWarnings.distorting("%s", text) : text);
    }
  }

  /** EM would write what it learns in the state's unit to a key that is read in the sensor's. */
  private void requireScalable(SensorDefinition sensor, List<Conversion> all) {
    Section section = sensor.section();
    section.require(
        !section.has("period") || Set.copyOf(all).size() == 1,
        "period",
        "is one number for columns in different units; give each unit a sensor");
    Section methods = state.context().root().child("methods");
    for (String name : methods.names()) {
      Section estimate = methods.child(name).child("estimate");
      if (estimate.has("by") && estimate.text("by").equals("em") && estimate.has("parameters")) {
        estimate.require(
            estimate.texts("parameters").stream()
                .noneMatch(
                    key ->
                        key.startsWith(section.path("variance"))
                            || key.startsWith(section.path("bias"))),
            "by",
            "cannot be em for the errors of sensor %s, whose unit is converted; use likelihood",
            sensor.name());
      }
    }
  }
}
