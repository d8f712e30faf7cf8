/** The calendars, and what the times of a file count. */
@NullMarked
package org.spindrift.io.time;

import org.jspecify.annotations.NullMarked;
