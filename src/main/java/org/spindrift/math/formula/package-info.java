/**
 * Users' formulas: a closed grammar, derivatives, and loops compiled from the parsed tree alone.
 */
@NullMarked
package org.spindrift.math.formula;

import org.jspecify.annotations.NullMarked;
