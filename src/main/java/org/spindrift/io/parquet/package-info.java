/** Writes the result tables as Parquet files, and reads Parquet files by column. */
@NullMarked
package org.spindrift.io.parquet;

import org.jspecify.annotations.NullMarked;
