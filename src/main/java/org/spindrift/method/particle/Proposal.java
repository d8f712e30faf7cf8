package org.spindrift.method.particle;

import java.io.Serializable;
import java.util.Optional;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.method.Problem;

/**
 * A way to choose parents and to move particles, which is all that tells particle filters apart.
 */
public interface Proposal extends Serializable {
  /** Why it cannot serve the problem, and what would. */
  Optional<String> refusal(Problem problem);

  /** Whether parents are weighted by how well they foresee the observation. */
  boolean looksAhead();

  /** Whether it can draw noise with this covariance in view of the observation. */
  boolean guides(Covariance noise);

  /** How many states it works on for each particle. */
  int width();

  /** The doubles that its matrices take. */
  double matrices(Problem problem);

  Moves moves(ProposalInput input);

  /** One cycle's moves, of particles that have drifted to f. */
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
