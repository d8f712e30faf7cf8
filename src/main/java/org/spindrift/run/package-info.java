@NullMarked
package org.spindrift.run;

import org.jspecify.annotations.NullMarked;
