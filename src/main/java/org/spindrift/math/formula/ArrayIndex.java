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

  /** Brings the offset within one turn of a ring, which {@link CompiledFormula#wrap} relies on. */
  static ArrayIndex of(int first, int size, boolean isRelative, int offset, boolean wraps) {
    ArrayIndex element = new ArrayIndex(first, size, true, wraps ? offset % size : offset, wraps);
    return isRelative ? element : fixed(element.at(0));
  }

  public int at(int i) {
    if (!isRelative) {
      return first;
    }
    int k = i + offset;
    return first + (wraps ? CompiledFormula.wrap(k, size) : CompiledFormula.clamp(k, size));
  }
}
