/** Dynamical models: how a state moves from one time to the next, and the noise added to it. */
@NullMarked
package org.spindrift.model;

import org.jspecify.annotations.NullMarked;
