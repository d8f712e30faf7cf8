@NullMarked
package org.spindrift.run.cycle;

import org.jspecify.annotations.NullMarked;
