/**
 * Reads tables of observations from text and Parquet files into primitive arrays, detecting their
 * layout and their formats of numbers and dates.
 */
@NullMarked
package org.spindrift.io.table;

import org.jspecify.annotations.NullMarked;
