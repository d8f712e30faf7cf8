@NullMarked
package org.spindrift.math.random;

import org.jspecify.annotations.NullMarked;
