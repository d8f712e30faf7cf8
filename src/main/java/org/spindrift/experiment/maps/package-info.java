/** Puts gridded results back on their grid: as NetCDF maps, and as a table of places. */
@NullMarked
package org.spindrift.experiment.maps;

import org.jspecify.annotations.NullMarked;
