/** Observed values and their law given the state: observation operators h(x), with their errors. */
@NullMarked
package org.spindrift.observation;

import org.jspecify.annotations.NullMarked;
