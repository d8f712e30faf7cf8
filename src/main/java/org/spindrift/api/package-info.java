/**
 * Runs experiments from a program; begin at {@link org.spindrift.api.Spindrift}. This package and
 * {@code org.spindrift.api.model} are the only ones that stay compatible between versions.
 */
@NullMarked
package org.spindrift.api;

import org.jspecify.annotations.NullMarked;
