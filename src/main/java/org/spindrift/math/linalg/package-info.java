@NullMarked
package org.spindrift.math.linalg;

import org.jspecify.annotations.NullMarked;
