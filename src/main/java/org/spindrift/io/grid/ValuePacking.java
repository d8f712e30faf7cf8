package org.spindrift.io.grid;

import java.util.stream.DoubleStream;
import org.apache.commons.lang3.ArrayUtils;

/** Turns stored numbers into physical ones, and into NaN where CF calls them missing. */
final class ValuePacking {
  private final NetcdfVariable variable;
  private final NetcdfType type;
  private final boolean isUnsigned;
  private final double scale;
  private final double offset;
  private final Validity stored;

  /** Many files give the limits of packed integers in physical units. */
  private final Validity unpacked;

  /** Values outside the limits are missing, and so are the codes. */
  private record Validity(double min, double max, double[] codes) {
    boolean isValid(double value) {
      return value >= min && value <= max && !ArrayUtils.contains(codes, value);
    }
  }

  ValuePacking(NetcdfVariable variable) {
    this.variable = variable;
    type = variable.type();
    isUnsigned = variable.lowerText("_Unsigned").equals("true");
    scale = factor("scale_factor", 1);
    offset = factor("add_offset", 0);
    DoubleStream fill =
        variable.has("_FillValue") ? numbers("_FillValue") : DoubleStream.of(type.defaultFill);
    stored =
        validity(false, DoubleStream.concat(fill, numbers("missing_value")).map(this::asStored));
    unpacked = validity(true, limits("missing_value", true));
  }

  double unpack(double raw) {
    double number = isUnsigned ? type.unsigned(raw) : raw;
    double value = number * scale + offset;
    return stored.isValid(number) && unpacked.isValid(value) ? value : Double.NaN;
  }

  private double factor(String name, double fallback) {
    double[] numbers = variable.has(name) ? numbers(name).toArray() : new double[] {fallback};
    if (numbers.length != 1 || !Double.isFinite(numbers[0])) {
      throw variable
          .file()
          .error("the %s of %s is not one finite number; mend the attribute", name, variable);
    }
    return numbers[0];
  }

  private Validity validity(boolean isPhysical, DoubleStream codes) {
    DoubleStream min =
        DoubleStream.concat(
            limits("valid_range", isPhysical).limit(1), limits("valid_min", isPhysical));
    DoubleStream max =
        DoubleStream.concat(
            limits("valid_range", isPhysical).skip(1), limits("valid_max", isPhysical));
    // Half a packing step, so that the packed value nearest to a physical limit is valid.
    double tolerance = isPhysical ? Math.abs(scale) / 2 : 0;
    return new Validity(
        min.filter(Double::isFinite).findFirst().orElse(-Double.MAX_VALUE) - tolerance,
        max.filter(Double::isFinite).findFirst().orElse(Double.MAX_VALUE) + tolerance,
        codes.toArray());
  }

  /** An attribute is in physical units if it has floats and the variable has packed integers. */
  private DoubleStream limits(String name, boolean isPhysical) {
    boolean isPacked =
        !type.isFloating() && (variable.has("scale_factor") || variable.has("add_offset"));
    if ((isPacked && variable.attribute(name).type().isFloating()) != isPhysical) {
      return DoubleStream.empty();
    }
    return isPhysical ? numbers(name) : numbers(name).map(this::asStored);
  }

  private DoubleStream numbers(String name) {
    return DoubleStream.of(variable.attribute(name).numbers());
  }

  private double asStored(double value) {
    return type == NetcdfType.FLOAT ? (float) value : isUnsigned ? type.unsigned(value) : value;
  }
}
