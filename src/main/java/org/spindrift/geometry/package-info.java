@NullMarked
package org.spindrift.geometry;

import org.jspecify.annotations.NullMarked;
