/**
 * Reads grids from NetCDF files: the cells that make the state, those that a sensor observes, and a
 * prior mean.
 */
@NullMarked
package org.spindrift.experiment.grid;

import org.jspecify.annotations.NullMarked;
