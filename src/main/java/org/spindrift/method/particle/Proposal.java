package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Optional;
import org.spindrift.blocks.Split;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.method.Problem;
import org.spindrift.model.Transition;
import org.spindrift.observation.Observations;

/**
 * A way to choose parents and to move particles, which is all that tells particle filters apart.
 */
public interface Proposal extends Serializable {
  /** Why it cannot serve the problem, and what would. */
  Optional<String> refusal(Problem problem);

  /** Whether parents are weighted by their predictive density ν of the observations. */
  boolean looksAhead();

  /** Whether it can draw noise with this covariance conditional on the observations. */
  boolean conditions(Covariance noise);

  /** How many states it works on for each particle. */
  default int width() {
    return 1;
  }

  /** The doubles that its matrices take. */
  double matrices(Problem problem);

  Moves moves(Input input);

  /**
   * The particles stand at f, their states before the transition's last noise. Only that noise is
   * proposed given the observations, so the weights are exact however often the model adds noise.
   *
   * @param inPlace whether a block's weights may be written over
   */
  record Input(
      Transition transition, Observations observations, Draws draws, Split split, boolean inPlace)
      implements Serializable {}

  /** One cycle's moves, of particles that stand at f. */
  interface Moves extends Serializable {
    /** Multiplies the weights by ν(f). */
    Particles lookAhead(int index, Particles block);

    /**
     * Draws x from f into {@code states}, which holds f, and multiplies the weights by p(y | x) p(x
     * | f) / (q(x | f, y) ν(f)).
     */
    Particles propose(int index, Particles block, double[][] states);
  }
}
