/** Reads tables of observations from text and Parquet, detecting their layout and notation. */
@NullMarked
package org.spindrift.io.table;

import org.jspecify.annotations.NullMarked;
