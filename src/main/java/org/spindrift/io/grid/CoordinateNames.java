package org.spindrift.io.grid;

import java.io.Serializable;

/** The variables that a user names as coordinates. An empty name is found from the attributes. */
public record CoordinateNames(String time, String latitude, String longitude, String depth)
    implements Serializable {
  public static final CoordinateNames NONE = new CoordinateNames("", "", "", "");
}
