@NullMarked
package org.spindrift.run.store;

import org.jspecify.annotations.NullMarked;
