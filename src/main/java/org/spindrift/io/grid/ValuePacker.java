package org.spindrift.io.grid;

/** Turns physical numbers into stored ones that are valid, and counts those that it must clip. */
final class ValuePacker {
  private final NetcdfType type;
  private final double scale;
  private final double offset;
  private final boolean isScaled;
  private final double low;
  private final double high;
  private final double[] codes;
  private long clipped;

  /** The limits, and the codes for a missing value, are stored numbers. */
  ValuePacker(
      NetcdfType type, double scale, double offset, double low, double high, double[] codes) {
    this.type = type;
    this.scale = scale;
    this.offset = offset;
    this.codes = codes;
    isScaled = scale != 1 || offset != 0;
    this.low = firstFree(low, 1);
    this.high = firstFree(high, -1);
  }

  /** The nearest stored number that does not mean a missing value. */
  double pack(double value) {
    double exact = isScaled ? (value - offset) / scale : value;
    double number =
        type == NetcdfType.FLOAT ? (float) exact : type.isFloating() ? exact : Math.rint(exact);
    return number >= low && number <= high && !isCode(number)
        ? number
        : nearestValid(exact, number);
  }

  private double nearestValid(double exact, double number) {
    if (number < low || number > high) {
      clipped++;
      return number < low ? low : high;
    }
    double above = firstFree(number, 1);
    double below = firstFree(number, -1);
    return above - exact <= exact - below ? above : below;
  }

  long clipped() {
    return clipped;
  }

  private boolean isCode(double number) {
    for (double code : codes) {
      if (number == code) {
        return true;
      }
    }
    return false;
  }

  private double firstFree(double start, int direction) {
    double number = start;
    while (Double.isFinite(number) && isCode(number)) {
      double step = type == NetcdfType.FLOAT ? Math.ulp((float) number) : Math.ulp(number);
      number += direction * (type.isFloating() ? step : Math.max(1, step));
    }
    return number;
  }
}
