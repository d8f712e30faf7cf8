package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.spindrift.settings.TextValues;

/**
 * Turns stored numbers into physical ones, and into NaN where CF calls them missing.
 *
 * @param stored the tests on a value before it is unpacked
 * @param unpacked the tests after: many files give limits on packed integers in physical units
 */
record ValuePacking(
    NetcdfType storage,
    boolean isUnsigned,
    double scale,
    double offset,
    Validity stored,
    Validity unpacked) {
  /** Values outside the limits are missing, and so are the codes. */
  record Validity(double least, double most, double[] codes) {
    boolean admits(double value) {
      for (double code : codes) {
        if (value == code) {
          return false;
        }
      }
      return value >= least && value <= most;
    }
  }

  static ValuePacking of(Dataset file, Variable variable) {
    boolean isUnsigned = variable.lowerText("_Unsigned").equals("true");
    return new ValuePacking(
        variable.storage(),
        isUnsigned,
        factor(file, variable, "scale_factor", 1),
        factor(file, variable, "add_offset", 0),
        validity(variable, isUnsigned, false),
        validity(variable, isUnsigned, true));
  }

  private static double factor(Dataset file, Variable variable, String name, double fallback) {
    if (!variable.attributes().containsKey(name)) {
      return fallback;
    }
    double[] numbers = variable.numbers(name);
    if (numbers.length != 1 || !Double.isFinite(numbers[0])) {
      throw file.refusal(
          "the %s of %s is not one finite number; mend the attribute",
          name, TextValues.quoted(variable.name()));
    }
    return numbers[0];
  }

  private static Validity validity(Variable variable, boolean isUnsigned, boolean isPhysical) {
    NetcdfType storage = variable.storage();
    boolean isPacked =
        !storage.isFloating()
            && (variable.attributes().containsKey("scale_factor")
                || variable.attributes().containsKey("add_offset"));
    DoubleUnaryOperator asStored =
        value ->
            storage == NetcdfType.FLOAT
                ? (float) value
                : isUnsigned ? storage.unsigned(value) : value;
    Function<String, DoubleStream> limit =
        name -> {
          Attribute found = variable.attributes().get(name);
          if (found == null || (isPacked && found.storage().isFloating()) != isPhysical) {
            return DoubleStream.empty();
          }
          return isPhysical
              ? Arrays.stream(found.numbers())
              : Arrays.stream(found.numbers()).map(asStored);
        };
    double[] fill =
        variable.attributes().containsKey("_FillValue")
            ? variable.numbers("_FillValue")
            : new double[] {storage.defaultFill};
    // A physical limit is met by the packed value nearest to it.
    double slack =
        isPhysical
            ? Math.abs(Arrays.stream(variable.numbers("scale_factor")).findFirst().orElse(1)) / 2
            : 0;
    return new Validity(
        DoubleStream.concat(limit.apply("valid_range").limit(1), limit.apply("valid_min"))
                .filter(Double::isFinite)
                .findFirst()
                .orElse(-Double.MAX_VALUE)
            - slack,
        DoubleStream.concat(limit.apply("valid_range").skip(1), limit.apply("valid_max"))
                .filter(Double::isFinite)
                .findFirst()
                .orElse(Double.MAX_VALUE)
            + slack,
        (isPhysical
                ? limit.apply("missing_value")
                : DoubleStream.concat(
                        Arrays.stream(fill), Arrays.stream(variable.numbers("missing_value")))
                    .map(asStored))
            .toArray());
  }

  double unpack(double raw) {
    double number = isUnsigned ? storage.unsigned(raw) : raw;
    double value = number * scale + offset;
    return stored.admits(number) && unpacked.admits(value) ? value : Double.NaN;
  }
}
