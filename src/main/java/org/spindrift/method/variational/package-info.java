/** Four-dimensional variational assimilation. */
@NullMarked
package org.spindrift.method.variational;

import org.jspecify.annotations.NullMarked;
