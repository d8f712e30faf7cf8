package org.spindrift.io.grid;

import java.util.Locale;

/**
 * What a coordinate measures (CF chapter 4). Many files keep to CF only loosely, so a usual name
 * counts too, unless an attribute says otherwise.
 */
enum AxisRole {
  /** The time at which the values hold. */
  TIME(
      "time",
      "t",
      ".* since .*",
      "time|times|t|timestep|valid_?time|time_counter|ocean_time|date|day|month",
      ""),
  /** The time from which a forecast started. */
  REFERENCE_TIME(
      "forecast_reference_time",
      "",
      "",
      "(forecast_)?(ref|reference|init|initial|analysis)_?time\\d*",
      ""),
  /** The time from a forecast's start to its values. */
  FORECAST_PERIOD("forecast_period", "", "", "forecast_(period|hour)|lead(_?time)?|step", ""),
  LATITUDE(
      "latitude",
      "",
      "deg(ree)?s?[ _]?(n(orth)?|south)|rad(ian)?s?[ _]north",
      "lat|lats|latitude|nav_lat|xlat",
      "(.*_)?([tuvx]|geo|true)?lat(itude)?(_.*|[tuv]|2d)?|gphi[tuvf]"),
  LONGITUDE(
      "longitude",
      "",
      "deg(ree)?s?[ _]?(e(ast)?|west)|rad(ian)?s?[ _]east",
      "lon|lons|long|longitude|nav_lon|xlong",
      "(.*_)?([tuvx]|geo|true)?lon(g|gitude)?(_.*|[tuv]|2d)?|glam[tuvf]"),
  LEVEL(
      "depth(_below_.*)?|height(_above_.*)?|altitude|(air|sea_water)_pressure|model_level_number"
          + "|(atmosphere|ocean)_.*_coordinate.*",
      "z",
      VerticalAxis.UNITS + "|level|layer|sigma_level",
      "z|zlev|lev|levels?|layers?|depth[a-z]?|height|altitude|plev|pressure|sigma|s_rho|s_w",
      "");

  /** The standard names of the axes of a rotated or projected grid. */
  private static final String MAP_AXES = "grid_l(at|ong)itude|projection_.*";

  /** Why a variable is taken for a coordinate, from the best reason down. */
  enum Evidence {
    STANDARD_NAME,
    UNITS_OR_AXIS,
    USUAL_NAME,
    SIMILAR_NAME,
    NONE;

    boolean isDeclared() {
      return this == STANDARD_NAME || this == UNITS_OR_AXIS;
    }
  }

  private final String standardNames;
  private final String axis;
  private final String units;
  private final String usualNames;
  private final String similarNames;

  AxisRole(String standardNames, String axis, String units, String usual, String similar) {
    this.standardNames = standardNames;
    this.axis = axis;
    this.units = units;
    this.usualNames = usual;
    this.similarNames = similar;
  }

  boolean isUsualName(String name) {
    return matches(NetcdfVariable.baseName(name), usualNames);
  }

  boolean matches(NetcdfVariable variable) {
    return evidence(variable) != Evidence.NONE;
  }

  Evidence evidence(NetcdfVariable variable) {
    if (hasStandardName(variable)) {
      return Evidence.STANDARD_NAME;
    }
    if (isContradicted(variable)) {
      return Evidence.NONE;
    }
    if (hasUnitsOrAxis(variable)) {
      return Evidence.UNITS_OR_AXIS;
    }
    if (!allowsName(variable)) {
      return Evidence.NONE;
    }
    String description = variable.lowerText("long_name");
    if (isUsualName(variable.name())
        || (this == REFERENCE_TIME && description.matches("(initial|forecast.reference).time.*"))) {
      return Evidence.USUAL_NAME;
    }
    boolean isSimilar =
        matches(NetcdfVariable.baseName(variable.name()), similarNames)
            || (isHorizontal() && description.matches(standardNames + "( of .*)?"));
    return isSimilar ? Evidence.SIMILAR_NAME : Evidence.NONE;
  }

  /** The key that names such a coordinate. */
  String key() {
    return this == LEVEL ? "depth" : name().toLowerCase(Locale.ROOT);
  }

  private boolean isHorizontal() {
    return this == LATITUDE || this == LONGITUDE;
  }

  private boolean hasStandardName(NetcdfVariable variable) {
    return matches(variable.text("standard_name"), standardNames);
  }

  private boolean hasUnitsOrAxis(NetcdfVariable variable) {
    return matches(variable.text("axis"), axis)
        || matches(variable.text("units"), units)
        || (this == LEVEL && variable.has("positive"));
  }

  /** Only a standard name that is known to be another axis counts, since many are misspelt. */
  private boolean isContradicted(NetcdfVariable variable) {
    for (AxisRole other : values()) {
      if (other.hasStandardName(variable)) {
        return true;
      }
    }
    return matches(variable.text("standard_name"), MAP_AXES + "|realization");
  }

  private boolean allowsName(NetcdfVariable variable) {
    String written = variable.lowerText("units");
    return switch (this) {
      // A temperature is often called t.
      case TIME ->
          !LEVEL.hasUnitsOrAxis(variable) && !written.matches("[kcf]|kelvin|celsius|deg.*|°.*");
      case REFERENCE_TIME -> written.contains(" since ");
      case FORECAST_PERIOD -> written.matches("(day|hour|minute|second|nanosecond)s?|[dhs]");
      case LEVEL -> !TIME.hasUnitsOrAxis(variable);
      case LATITUDE, LONGITUDE ->
          !(this == LATITUDE ? LONGITUDE : LATITUDE).hasUnitsOrAxis(variable)
              && !LEVEL.hasUnitsOrAxis(variable)
              && !variable.lowerText("long_name").matches(".*\\brotated\\b.*");
    };
  }

  private static boolean matches(String text, String pattern) {
    return !text.isEmpty() && text.toLowerCase(Locale.ROOT).matches(pattern);
  }
}
