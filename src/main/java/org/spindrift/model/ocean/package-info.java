/** A stand-in for a coastal ocean model. It has prescribed currents, and no momentum equation. */
@NullMarked
package org.spindrift.model.ocean;

import org.jspecify.annotations.NullMarked;
