/**
 * Numerics that know nothing of data assimilation. An ensemble is {@code [component][member]}, so
 * that inner loops run across members and vectorise.
 */
@NullMarked
package org.spindrift.math;

import org.jspecify.annotations.NullMarked;
