/** Probability distributions of a state, and moments that merge stably across blocks. */
@NullMarked
package org.spindrift.math.statistics;

import org.jspecify.annotations.NullMarked;
