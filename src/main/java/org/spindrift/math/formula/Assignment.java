package org.spindrift.math.formula;

/** Stores the value of a node in the {@link KernelArguments}. */
record Assignment(Target target, ArrayIndex element, int node) {
  /** Sets an element of {@code values}, adds to one, or sets one of the {@code rows}. */
  enum Target {
    VALUE,
    SUM,
    ROW
  }
}
