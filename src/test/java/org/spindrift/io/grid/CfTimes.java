package org.spindrift.io.grid;

/** Opens the reading of CF times to tests in other packages. */
public final class CfTimes {
  private CfTimes() {}

  public static long date(String units, String calendar, double value, boolean isFloat) {
    return CfTimeUnits.parse(units, calendar).micros(value, isFloat);
  }
}
