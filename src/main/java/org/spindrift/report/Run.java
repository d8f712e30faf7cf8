package org.spindrift.report;

/** A method in an experiment, with all its trajectories. */
record Run(int experiment, String method) {}
