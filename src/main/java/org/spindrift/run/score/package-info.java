/**
 * Scores of an estimate against the truth: the error, the spread, the CRPS and the rank histogram.
 */
@NullMarked
package org.spindrift.run.score;

import org.jspecify.annotations.NullMarked;
