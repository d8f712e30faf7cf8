@NullMarked
package org.spindrift.model.builtin;

import org.jspecify.annotations.NullMarked;
