/** Reads grids from NetCDF-3 and NetCDF-4 by the CF conventions, and writes maps as NetCDF-3. */
@NullMarked
package org.spindrift.io.grid;

import org.jspecify.annotations.NullMarked;
