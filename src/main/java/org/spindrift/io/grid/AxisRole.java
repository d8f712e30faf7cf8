package org.spindrift.io.grid;

import java.util.Locale;

/** What a coordinate measures. Many files keep to CF only loosely, so usual names count too. */
enum AxisRole {
  TIME(
      "time",
      "T",
      ".* since .*",
      "time|times|t|timestep|valid_time|time_counter|ocean_time|date|day|month"),
  LATITUDE("latitude", "-", "deg(ree)?s?[ _]?n(orth)?", "lat|lats|latitude|nav_lat|xlat"),
  LONGITUDE("longitude", "-", "deg(ree)?s?[ _]?e(ast)?", "lon|lons|long|longitude|nav_lon|xlong"),
  LEVEL(
      "depth",
      "Z",
      "m|met(er|re)s?|[ck]m|h?pa|[md]bar|mb|millibars?|level|layer",
      "z|zlev|lev|levels?|layers?|depth[a-z]?|height|altitude|plev|pressure|sigma|s_rho");

  private final String standardName;
  private final String axis;
  private final String units;
  private final String usualNames;

  AxisRole(String standardName, String axis, String units, String usualNames) {
    this.standardName = standardName;
    this.axis = axis;
    this.units = units;
    this.usualNames = usualNames;
  }

  boolean isUsualName(String name) {
    return NetcdfVariable.baseName(name).toLowerCase(Locale.ROOT).matches(usualNames);
  }

  /** Whether its standard name or its own name is that of this axis. */
  boolean matchesName(NetcdfVariable variable) {
    return variable.text("standard_name").equals(standardName) || isUsualName(variable.name());
  }

  boolean matches(NetcdfVariable variable) {
    return matchesName(variable)
        || variable.text("axis").equals(axis)
        || variable.lowerText("units").matches(units)
        || (this == LEVEL && variable.has("positive"));
  }
}
