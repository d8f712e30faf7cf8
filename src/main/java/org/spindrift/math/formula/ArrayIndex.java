package org.spindrift.math.formula;

import java.io.Serializable;

/**
 * An element of a variable that is stored in a larger array: a fixed one, or one relative to the
 * formula's index i.
 *
 * @param first where the variable starts in the array
 * @param offset from i if the index is relative
 * @param wraps whether the variable is a ring; on a line, an index past an end stays at that end
 */
public record ArrayIndex(int first, int size, boolean isRelative, int offset, boolean wraps)
    implements Serializable {
  static final ArrayIndex NONE = fixed(0);

  static ArrayIndex fixed(int index) {
    return new ArrayIndex(index, 1, false, 0, false);
  }

  /** Element i of a variable. */
  static ArrayIndex each(int first, int size) {
    return new ArrayIndex(first, size, true, 0, false);
  }

  /**
   * The offset is brought within one turn of a ring, which {@link CompiledFormula#wrap} relies on.
   */
  static ArrayIndex of(int first, int size, boolean isRelative, int offset, boolean wraps) {
    ArrayIndex element = new ArrayIndex(first, size, true, wraps ? offset % size : offset, wraps);
    return isRelative ? element : fixed(element.at(0));
  }

  public int at(int i) {
    if (!isRelative) {
      return first;
    }
    return first
        + (wraps
            ? CompiledFormula.wrap(i + offset, size)
            : CompiledFormula.clamp(i + offset, size));
  }
}
