/** Where components and observations lie: grids, distances, neighbour search and tapers. */
@NullMarked
package org.spindrift.geometry;

import org.jspecify.annotations.NullMarked;
