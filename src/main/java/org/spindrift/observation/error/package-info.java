/** The non-normal error laws. Each has a class, and a line in {@link ErrorLaws}. */
@NullMarked
package org.spindrift.observation.error;

import org.jspecify.annotations.NullMarked;
