/** Sparse linear maps, and covariances in square-root form. */
@NullMarked
package org.spindrift.math.linalg;

import org.jspecify.annotations.NullMarked;
