package org.spindrift.math.formula;

/** Where the value of a node goes. */
record Assignment(Target target, ArrayIndex place, int node) {
  /** An entry of the frame's values, a sum into one, or one of its rows. */
  enum Target {
    VALUE,
    SUM,
    ROW
  }
}
