package org.spindrift.math.formula;

import java.io.Serializable;

/**
 * An entry within a run of an array: a fixed one, or one that follows the index i.
 *
 * @param offset from i if the place is relative, and otherwise from {@code first}
 * @param wraps whether the run is a ring; on a line, an index past an end stays at that end
 */
public record Place(int first, int size, boolean isRelative, int offset, boolean wraps)
    implements Serializable {
  static final Place NONE = fixed(0);

  static Place fixed(int index) {
    return new Place(index, 1, false, 0, false);
  }

  /** Entry i of a run. */
  static Place each(int first, int size) {
    return new Place(first, size, true, 0, false);
  }

  /** The offset is brought within one turn of a ring, which {@link Kernel#wrap} relies on. */
  static Place of(int first, int size, boolean isRelative, int offset, boolean wraps) {
    Place place = new Place(first, size, true, wraps ? offset % size : offset, wraps);
    return isRelative ? place : fixed(place.at(0));
  }

  public int at(int i) {
    if (!isRelative) {
      return first;
    }
    return first + (wraps ? Kernel.wrap(i + offset, size) : Kernel.clamp(i + offset, size));
  }
}
