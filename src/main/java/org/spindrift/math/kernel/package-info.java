/** Loops over arrays, shaped so that the JIT vectorises them. Time any change to them. */
@NullMarked
package org.spindrift.math.kernel;

import org.jspecify.annotations.NullMarked;
