/** Simple estimates without a model or a variance, for other methods to be measured against. */
@NullMarked
package org.spindrift.method.baseline;

import org.jspecify.annotations.NullMarked;
