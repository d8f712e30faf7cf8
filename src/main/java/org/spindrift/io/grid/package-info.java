/** Grids in NetCDF files: the two formats, the CF conventions above them, and a writer of maps. */
@NullMarked
package org.spindrift.io.grid;

import org.jspecify.annotations.NullMarked;
