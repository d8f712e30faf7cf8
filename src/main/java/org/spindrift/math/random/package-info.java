/** Keyed random streams, which give the same draws on any layout, and smooth random fields. */
@NullMarked
package org.spindrift.math.random;

import org.jspecify.annotations.NullMarked;
