@NullMarked
package org.spindrift.observation;

import org.jspecify.annotations.NullMarked;
