package org.spindrift.method;

import java.io.Serializable;
import java.util.BitSet;
import java.util.Optional;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.Workspace;
import org.spindrift.math.random.Draws;
import org.spindrift.math.statistics.Law;
import org.spindrift.math.statistics.Moments;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;

/**
 * An assimilation method, as the steps of a cycle on its belief B about the state. It never sees
 * the truth, the clock or a file, and does not know where its blocks live.
 *
 * <p>The steps may be lazy, so that the work on blocks is done by the first reduction that needs
 * it. Each may throw {@link DivergenceException}, but never from inside a function on blocks.
 */
public interface Filter<B> extends Serializable {

  /** The belief before any observation. */
  B start(Law prior, Workspace workspace, Draws draws);

  /**
   * Moves a belief to the next observation time. A method whose proposal looks at the observations
   * leaves the last noise pending in the result.
   */
  B forecast(B belief, Transition transition, Cycle cycle);

  /**
   * A forecast in which every member has a value.
   *
   * @param leftOut the indices of the observed values that too few members can predict
   */
  record Replaced<B>(B forecast, LostMembers lost, BitSet leftOut) {
    public Replaced(B forecast) {
      this(forecast, LostMembers.NONE, new BitSet(0));
    }

    public <C> Replaced<C> with(C other) {
      return new Replaced<>(other, lost, leftOut);
    }
  }

  /**
   * Replaces the members of a forecast for which the model or a sensor has no value. This takes a
   * pass of its own, so it is called only for a user's formulas or code. Particles need none, since
   * they lose their weight in the analysis.
   */
  default Replaced<B> replaceLost(B forecast, Observations observations, Cycle cycle) {
    return new Replaced<>(forecast);
  }

  /**
   * The mean and the variance of each value, with its error, under the whole of a belief. The
   * values themselves are not read.
   */
  Moments predict(B belief, Observations observations);

  /** Conditions any belief, usually a forecast, on a batch of observations. */
  Analysis<B> analyse(B forecast, Observations observations, Cycle cycle);

  /** What a belief says of the state, for the scores and the tables. */
  Estimate estimate(B belief);

  /** The belief of an analysis as rows of numbers, from which {@link #restore} gets its bits. */
  Blocks<double[][]> save(B belief);

  B restore(Blocks<double[][]> saved, int dimension);

  /** Why this method cannot serve the problem, and what would. */
  Optional<String> refusal(Problem problem);

  Cost cost(Problem problem);

  /** Whether a method gives a log-likelihood, and whether that depends on its random draws. */
  enum Likelihood {
    NONE,
    EXACT,
    SAMPLED
  }

  default Likelihood likelihood() {
    return Likelihood.SAMPLED;
  }

  /** Whether it takes every error as normal, as {@link Observations#asNormal} does. */
  default boolean takesErrorsAsNormal() {
    return false;
  }

  /** Whether a value may read any combination of components, as one that has a place does. */
  default boolean takesAnyOperator() {
    return true;
  }

  /** Whether its analyses give smoothed beliefs. */
  default boolean smooths() {
    return false;
  }

  /** Whether it can estimate parameters that augment the state, which have no place to be near. */
  default boolean canAugment() {
    return false;
  }

  /**
   * Whether the state is cut into tiles, so that a long truth and its values may lie beside them.
   */
  default boolean isTiled() {
    return false;
  }
}
