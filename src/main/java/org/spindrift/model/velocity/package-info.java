/** The wave-velocity application: a velocity field, observed through the images it advects. */
@NullMarked
package org.spindrift.model.velocity;

import org.jspecify.annotations.NullMarked;
