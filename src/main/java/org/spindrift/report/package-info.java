/** Presents a result, in the terminal and as report.html, from its tables alone. */
@NullMarked
package org.spindrift.report;

import org.jspecify.annotations.NullMarked;
