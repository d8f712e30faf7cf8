package org.spindrift.method;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Optional;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;

/**
 * A method that turns a belief B and an observation into the next belief. It never sees the truth,
 * the clock or a file, and does not know where its blocks live.
 */
public interface Filter<B> extends Serializable {

  /** The next belief, and what the cycle showed. */
  record Step<B>(B belief, Diagnosis diagnosis) {}

  /** Why this method cannot serve the problem, and what would. */
  Optional<String> refusal(Problem problem);

  Cost cost(Problem problem);

  /** What a method's log-likelihood is. */
  enum Likelihood {
    NONE,
    EXACT,
    SAMPLED
  }

  default Likelihood likelihood() {
    return Likelihood.SAMPLED;
  }

  /** Whether it gives smoothed estimates. */
  default boolean smooths() {
    return false;
  }

  /** The same method without its smoother, where it can do without. */
  default Filter<?> unsmoothed() {
    return this;
  }

  /**
   * Whether the state is cut into tiles, so that the truth and observations may live beside them.
   */
  default boolean isTiled() {
    return false;
  }

  B start(Law prior, Workspace workspace, Draws draws);

  /** May throw {@link DivergenceException}, but never from inside a function on blocks. */
  Step<B> assimilate(B belief, Cycle cycle);

  /**
   * The same step, for a caller that will look neither at {@code belief} again nor at the members
   * before the analysis. A method may then use the belief's arrays for the next one.
   */
  default Step<B> consume(B belief, Cycle cycle) {
    return assimilate(belief, cycle);
  }

  /** The belief as rows of numbers, from which {@link #restore} rebuilds it to the bit. */
  Blocks<double[][]> save(B belief);

  B restore(Blocks<double[][]> saved);

  /** The values, among those of all sensors, that it is never to be shown. */
  default BitSet ignored() {
    return new BitSet(0);
  }
}
