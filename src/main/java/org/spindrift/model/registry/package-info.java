/** The list of model types, which is the only code that names them all. */
@NullMarked
package org.spindrift.model.registry;

import org.jspecify.annotations.NullMarked;
