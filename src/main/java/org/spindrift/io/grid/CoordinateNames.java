package org.spindrift.io.grid;

/** The variables that a user names as coordinates. An empty name is found from the attributes. */
public record CoordinateNames(String time, String latitude, String longitude, String depth) {
  public static final CoordinateNames NONE = new CoordinateNames("", "", "", "");
}
