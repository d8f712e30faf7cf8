package org.spindrift.report;

/** A method in an experiment, with all its trajectories. */
record MethodKey(int experiment, String method) {}
