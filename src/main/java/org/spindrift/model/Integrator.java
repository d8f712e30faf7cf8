package org.spindrift.model;

/** How a step is made of a vector field f. */
public enum Integrator {
  EULER,
  RK4,
  /** For a map, in which f(x, t) is itself the next state. */
  NONE
}
