/** Learning a model's parameters from its observations. */
@NullMarked
package org.spindrift.method.learning;

import org.jspecify.annotations.NullMarked;
