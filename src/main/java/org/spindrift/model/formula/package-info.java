/** Models whose equations are written as formulas in the experiment file. */
@NullMarked
package org.spindrift.model.formula;

import org.jspecify.annotations.NullMarked;
