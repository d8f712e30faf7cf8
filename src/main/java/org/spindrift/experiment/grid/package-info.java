/** How the cells of a grid stand to a state's components, and to the cells of another grid. */
@NullMarked
package org.spindrift.experiment.grid;

import org.jspecify.annotations.NullMarked;
