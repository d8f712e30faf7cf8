/** The lists of model types and of their sensors: the only code that names them all. */
@NullMarked
package org.spindrift.model.registry;

import org.jspecify.annotations.NullMarked;
