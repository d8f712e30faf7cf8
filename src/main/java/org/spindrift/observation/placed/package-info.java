/** Observations whose rows each have a place of their own. */
@NullMarked
package org.spindrift.observation.placed;

import org.jspecify.annotations.NullMarked;
