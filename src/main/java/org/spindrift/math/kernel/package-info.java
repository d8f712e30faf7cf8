@NullMarked
package org.spindrift.math.kernel;

import org.jspecify.annotations.NullMarked;
