package org.spindrift.io.grid;

import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/**
 * Turns stored numbers into physical ones, and into NaN where CF calls them missing.
 *
 * @param stored the tests on a value before it is unpacked
 * @param unpacked the tests after: many files give limits on packed integers in physical units
 */
record ValuePacking(
    NetcdfType type,
    boolean isUnsigned,
    double scale,
    double offset,
    Validity stored,
    Validity unpacked) {
  /** Values outside the limits are missing, and so are the codes. */
  record Validity(double min, double max, double[] codes) {
    boolean isValid(double value) {
      for (double code : codes) {
        if (value == code) {
          return false;
        }
      }
      return value >= min && value <= max;
    }
  }

  static ValuePacking of(NetcdfFile file, NetcdfVariable variable) {
    boolean isUnsigned = variable.lowerText("_Unsigned").equals("true");
    return new ValuePacking(
        variable.type(),
        isUnsigned,
        factor(file, variable, "scale_factor", 1),
        factor(file, variable, "add_offset", 0),
        validity(variable, isUnsigned, false),
        validity(variable, isUnsigned, true));
  }

  private static double factor(
      NetcdfFile file, NetcdfVariable variable, String name, double fallback) {
    if (!variable.attributes().containsKey(name)) {
      return fallback;
    }
    double[] numbers = variable.numbers(name);
    if (numbers.length != 1 || !Double.isFinite(numbers[0])) {
      throw file.error(
          "the %s of %s is not one finite number; mend the attribute", name, variable.quotedName());
    }
    return numbers[0];
  }

  private static Validity validity(
      NetcdfVariable variable, boolean isUnsigned, boolean isPhysical) {
    NetcdfType type = variable.type();
    boolean isPacked =
        !type.isFloating()
            && (variable.attributes().containsKey("scale_factor")
                || variable.attributes().containsKey("add_offset"));
    DoubleUnaryOperator asStored =
        value ->
            type == NetcdfType.FLOAT ? (float) value : isUnsigned ? type.unsigned(value) : value;
    Function<String, DoubleStream> limit =
        name -> {
          NetcdfAttribute found = variable.attributes().get(name);
          if (found == null || (isPacked && found.type().isFloating()) != isPhysical) {
            return DoubleStream.empty();
          }
          return isPhysical
              ? Arrays.stream(found.numbers())
              : Arrays.stream(found.numbers()).map(asStored);
        };
    double[] fill =
        variable.attributes().containsKey("_FillValue")
            ? variable.numbers("_FillValue")
            : new double[] {type.defaultFill};
    // Half a packing step, so that the packed value nearest to a physical limit is valid.
    double tolerance =
        isPhysical
            ? Math.abs(Arrays.stream(variable.numbers("scale_factor")).findFirst().orElse(1)) / 2
            : 0;
    double min =
        firstFinite(limit.apply("valid_range").limit(1), limit.apply("valid_min"))
            .orElse(-Double.MAX_VALUE);
    double max =
        firstFinite(limit.apply("valid_range").skip(1), limit.apply("valid_max"))
            .orElse(Double.MAX_VALUE);
    DoubleStream codes =
        isPhysical
            ? limit.apply("missing_value")
            : DoubleStream.concat(
                    Arrays.stream(fill), Arrays.stream(variable.numbers("missing_value")))
                .map(asStored);
    return new Validity(min - tolerance, max + tolerance, codes.toArray());
  }

  private static OptionalDouble firstFinite(DoubleStream first, DoubleStream second) {
    return DoubleStream.concat(first, second).filter(Double::isFinite).findFirst();
  }

  double unpack(double raw) {
    double number = isUnsigned ? type.unsigned(raw) : raw;
    double value = number * scale + offset;
    return stored.isValid(number) && unpacked.isValid(value) ? value : Double.NaN;
  }
}
