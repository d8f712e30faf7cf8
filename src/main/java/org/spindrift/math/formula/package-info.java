/** Users' formulas: a closed grammar, derivatives, and loops compiled from the parsed tree. */
@NullMarked
package org.spindrift.math.formula;

import org.jspecify.annotations.NullMarked;
