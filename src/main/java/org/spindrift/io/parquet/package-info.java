@NullMarked
package org.spindrift.io.parquet;

import org.jspecify.annotations.NullMarked;
