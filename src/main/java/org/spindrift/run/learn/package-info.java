@NullMarked
package org.spindrift.run.learn;

import org.jspecify.annotations.NullMarked;
