/** Writes the last analysis into copies of the prior's files. */
@NullMarked
package org.spindrift.run.ensemble;

import org.jspecify.annotations.NullMarked;
