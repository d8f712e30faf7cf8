/** Reads the sensors' files, and merges their rows into a batch of observations for each cycle. */
@NullMarked
package org.spindrift.experiment.data;

import org.jspecify.annotations.NullMarked;
