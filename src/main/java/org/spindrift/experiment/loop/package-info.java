/** The one cycle loop, and what feeds it. */
@NullMarked
package org.spindrift.experiment.loop;

import org.jspecify.annotations.NullMarked;
