package org.spindrift.run.store;

import java.io.Serializable;

/** One method on one trajectory of one experiment: the unit of work, and of resuming. */
public record RunId(int experiment, String method, int trajectory) implements Serializable {}
