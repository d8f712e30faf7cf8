/** The literature's small test models, and the linear ones. Each declares its own keys. */
@NullMarked
package org.spindrift.model.builtin;

import org.jspecify.annotations.NullMarked;
