package org.spindrift.experiment;

/** A table that drives a model or a sensor, on the model's clock. Its times rise. */
public record ForcingTable(double[] times, double[][] rows) {}
