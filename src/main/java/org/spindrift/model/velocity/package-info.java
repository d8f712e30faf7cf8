@NullMarked
package org.spindrift.model.velocity;

import org.jspecify.annotations.NullMarked;
