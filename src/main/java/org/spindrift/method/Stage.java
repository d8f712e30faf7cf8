package org.spindrift.method;

import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;

/** The way to an observation time, and what is seen there. */
public record Stage(Transition transition, Observations observation) {}
