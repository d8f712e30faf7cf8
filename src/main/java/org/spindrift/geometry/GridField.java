package org.spindrift.geometry;

import java.io.Serializable;
import java.util.Arrays;

/**
 * One quantity of a gridded state.
 *
 * @param name empty if the state has a single field without a name
 * @param units empty if they are not known
 * @param levels for each of its levels in the file's order, the index of that level in the layout;
 *     a surface field has just the layout's surface
 * @param hasDepth false for a surface field, and on a grid without levels
 */
public record GridField(String name, String units, int[] levels, boolean hasDepth)
    implements Serializable {
  /** A field on every level. */
  public static GridField throughout(String name, String units, Levels all) {
    int[] levels = new int[all.count()];
    Arrays.setAll(levels, level -> level);
    return new GridField(name, units, levels, all.values().length > 0);
  }

  public static GridField atSurface(String name, String units, Levels all) {
    return new GridField(name, units, new int[] {all.surface()}, false);
  }
}
