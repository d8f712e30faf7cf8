package org.spindrift.method.ensemble.local;

/** How an analysis moves the members' anomalies. */
enum LocalScheme {
  SQUARE_ROOT,
  HALF_GAIN,
  PERTURBED
}
