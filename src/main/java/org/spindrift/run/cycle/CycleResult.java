package org.spindrift.run.cycle;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.spindrift.method.Diagnostics;
import org.spindrift.method.Estimate;
import org.spindrift.run.score.Scores;

/**
 * What one cycle gave.
 *
 * @param analysis null if the method has deferred it, and the estimate is then empty
 * @param rejected the indices, among the usable values, of those that a gate rejected
 * @param leftOut the same for those that too few members could predict
 */
public record CycleResult(
    @Nullable BeliefView<?> analysis,
    Estimate estimate,
    Scores scores,
    Diagnostics diagnostics,
    BitSet rejected,
    BitSet leftOut) {}
