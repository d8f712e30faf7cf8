@NullMarked
package org.spindrift.math.statistics;

import org.jspecify.annotations.NullMarked;
