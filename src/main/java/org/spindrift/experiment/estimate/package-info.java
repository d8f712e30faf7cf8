/** The keys that a method learns: their coordinates, and which way of learning can take them. */
@NullMarked
package org.spindrift.experiment.estimate;

import org.jspecify.annotations.NullMarked;
