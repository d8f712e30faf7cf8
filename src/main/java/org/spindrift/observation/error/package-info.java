/**
 * The error distributions other than the normal. Each has a class, and a line in {@link ErrorLaws}.
 */
@NullMarked
package org.spindrift.observation.error;

import org.jspecify.annotations.NullMarked;
