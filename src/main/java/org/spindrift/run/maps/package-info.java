@NullMarked
package org.spindrift.run.maps;

import org.jspecify.annotations.NullMarked;
