@NullMarked
package org.spindrift.model.formula;

import org.jspecify.annotations.NullMarked;
