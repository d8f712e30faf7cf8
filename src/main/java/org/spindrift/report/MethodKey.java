package org.spindrift.report;

/** Identifies a method in one experiment of a sweep. */
record MethodKey(int experiment, String method) {
  /** The key for tables that have no method column. */
  MethodKey withoutMethod() {
    return new MethodKey(experiment, "");
  }
}
