/** Smoothing by a backward pass, for filters that know their law exactly. */
@NullMarked
package org.spindrift.method.backward;

import org.jspecify.annotations.NullMarked;
