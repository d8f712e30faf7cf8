@NullMarked
package org.spindrift.method.hmm;

import org.jspecify.annotations.NullMarked;
