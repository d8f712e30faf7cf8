/** The exact filter of a finite hidden Markov chain. */
@NullMarked
package org.spindrift.method.chain;

import org.jspecify.annotations.NullMarked;
