package org.spindrift.io.grid;

import java.util.stream.DoubleStream;
import org.apache.commons.lang3.ArrayUtils;

/** Turns stored numbers into physical ones, and into NaN where CF calls them missing. */
final class ValuePacking {
  private final NetcdfVariable variable;
  private final NetcdfType type;
  private final boolean isUnsigned;

  /** OPeNDAP has only unsigned bytes, and marks those that are not. */
  private final boolean isSigned;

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
    scale = variable.has("scale_factor") ? variable.number("scale_factor") : 1;
    offset = variable.has("add_offset") ? variable.number("add_offset") : 0;
    String declared = variable.lowerText("_Unsigned");
    isUnsigned = declared.isEmpty() ? hasUnsignedRange() : declared.equals("true");
    isSigned = declared.equals("false") && type == NetcdfType.UBYTE;
    DoubleStream fill =
        variable.has("_FillValue") ? numbers("_FillValue") : DoubleStream.of(type.defaultFill);
    DoubleStream codes = DoubleStream.concat(fill, numbers("missing_value")).map(this::asStored);
    stored = validity(false, DoubleStream.concat(codes, packedMissingValues()));
    unpacked = validity(true, DoubleStream.empty());
    if (stored.min > stored.max
        || unpacked.min > unpacked.max
        || (variable.has("valid_range") && numbers("valid_range").count() == 1)) {
      throw variable
          .file()
          .error(
              "the valid_range, or valid_min and valid_max, of %s is not a least and a greatest"
                  + " value; mend the attribute",
              variable);
    }
  }

  double unpack(double raw) {
    double number = withSign(raw);
    double value = number * scale + offset;
    return stored.isValid(number) && unpacked.isValid(value) ? value : Double.NaN;
  }

  /**
   * Whether it has floats that are neither packed nor limited, with codes that {@link FloatCodes}
   * tells.
   */
  boolean isPlainFloat() {
    // Zero has two patterns of bits.
    return type == NetcdfType.FLOAT
        && scale == 1
        && offset == 0
        && stored.min <= -Float.MAX_VALUE
        && stored.max >= Float.MAX_VALUE
        && stored.codes.length <= 2
        && DoubleStream.of(stored.codes).noneMatch(code -> code == 0);
  }

  FloatCodes floatCodes() {
    int[] bits =
        DoubleStream.concat(DoubleStream.of(stored.codes), DoubleStream.of(Double.NaN, Double.NaN))
            .mapToInt(code -> Float.floatToIntBits((float) code))
            .toArray();
    return new FloatCodes(bits[0], bits[1]);
  }

  /** The inverse of {@link #unpack}. */
  ValuePacker packer() {
    double low = stored.min;
    double high = stored.max;
    if (type.isFloating()) {
      double largest = type == NetcdfType.FLOAT ? Float.MAX_VALUE : Double.MAX_VALUE;
      return new ValuePacker(
          type, scale, offset, Math.max(low, -largest), Math.min(high, largest), stored.codes);
    }
    boolean hasSign = isSigned || !(isUnsigned || type.name().startsWith("U"));
    double count = Math.scalb(1.0, Byte.SIZE * type.bytes);
    double least = hasSign ? -count / 2 : 0;
    double one = (unpacked.min - offset) / scale;
    double other = (unpacked.max - offset) / scale;
    // A limit in physical units is widened by half a step, so rounding may decide its last number.
    low = Math.ceil(Math.max(Math.max(low, least), Math.min(one, other) + 1e-6));
    high =
        Math.floor(
            Math.min(Math.min(high, Math.nextDown(least + count)), Math.max(one, other) - 1e-6));
    return new ValuePacker(type, scale, offset, low, high, stored.codes);
  }

  /**
   * Whether the valid range of signed bytes or shorts reaches into the upper half of the unsigned
   * ones (CF 2.2). Written in their own type, 255 is -1. A negative scale also reverses limits.
   */
  private boolean hasUnsignedRange() {
    if (type != NetcdfType.BYTE && type != NetcdfType.SHORT) {
      return false;
    }
    double min = storedLimit("valid_min", 0);
    double max = storedLimit("valid_max", 1);
    double half = type.unsigned(-1) / 2;
    return max < 0 ? min >= 0 && scale > 0 : max > half && max <= 2 * half && !(min < 0);
  }

  /** A limit in stored units, with the sign that it was written with; NaN if there is none. */
  private double storedLimit(String name, int placeInRange) {
    String source = variable.has("valid_range") ? "valid_range" : name;
    double limit =
        numbers(source).skip(source.equals(name) ? 0 : placeInRange).findFirst().orElse(Double.NaN);
    // Some writers give 255 or 65535 as a float, although it is meant in stored units.
    boolean isTypesOwn = offset == 0 && limit == type.unsigned(-1);
    return isPhysical(source) && !isTypesOwn ? Math.rint((limit - offset) / scale) : limit;
  }

  /** The stored numbers that a missing_value in physical units stands for, up to its rounding. */
  private DoubleStream packedMissingValues() {
    return limits("missing_value", true)
        .map(code -> (code - offset) / scale)
        .filter(steps -> Math.abs(steps - Math.rint(steps)) < 0.05)
        .map(Math::rint);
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
  private boolean isPhysical(String name) {
    return !type.isFloating()
        && (variable.has("scale_factor") || variable.has("add_offset"))
        && variable.attribute(name).type().isFloating();
  }

  private DoubleStream limits(String name, boolean isPhysical) {
    if (isPhysical(name) != isPhysical) {
      return DoubleStream.empty();
    }
    return isPhysical ? numbers(name) : numbers(name).map(this::asStored);
  }

  private DoubleStream numbers(String name) {
    return DoubleStream.of(variable.attribute(name).numbers());
  }

  private double asStored(double value) {
    return type == NetcdfType.FLOAT ? (float) value : withSign(value);
  }

  private double withSign(double value) {
    if (isSigned && value > Byte.MAX_VALUE) {
      return value - 256;
    }
    return isUnsigned ? type.unsigned(value) : value;
  }
}
