/** The result folder and its checkpoints: what is committed, published and resumed. */
@NullMarked
package org.spindrift.run.store;

import org.jspecify.annotations.NullMarked;
