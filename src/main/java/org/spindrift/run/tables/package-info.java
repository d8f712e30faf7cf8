/** Scores the runs, and writes the result tables. */
@NullMarked
package org.spindrift.run.tables;

import org.jspecify.annotations.NullMarked;
