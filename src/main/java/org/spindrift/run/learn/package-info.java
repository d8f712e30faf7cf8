/**
 * Estimates parameters by maximum likelihood before a method runs: by EM, or by Newton's method.
 */
@NullMarked
package org.spindrift.run.learn;

import org.jspecify.annotations.NullMarked;
