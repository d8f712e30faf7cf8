/** Places gridded results on their grid: the grid table, and NetCDF maps of the states table. */
@NullMarked
package org.spindrift.run.maps;

import org.jspecify.annotations.NullMarked;
