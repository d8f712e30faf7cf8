package org.spindrift.model;

/** An explicit Runge-Kutta scheme. */
public enum Integrator {
  EULER,
  RK4
}
