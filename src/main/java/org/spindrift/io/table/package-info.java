/** Reads tables of observations, as people save them, into primitive columns. */
@NullMarked
package org.spindrift.io.table;

import org.jspecify.annotations.NullMarked;
