package org.spindrift.method.particle;

import java.util.Optional;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.method.Problem;
import org.spindrift.observation.ObservationModel;

/** Whether a particle filter uses the coming observation to choose parents, and to move them. */
public enum StandardProposal implements Proposal {
  /** Neither: the bootstrap filter. */
  PRIOR(false, false),
  /** To move: each particle is drawn from p(x | parent, y). */
  OPTIMAL(false, true),
  /** To choose: parents are weighted by how well they foresee y (Pitt and Shephard 1999). */
  AUXILIARY(true, false),
  /** Both, which leaves the weights equal after every resampling. */
  FULLY_ADAPTED(true, true);

  private final boolean looksAhead;
  final boolean guides;

  StandardProposal(boolean looksAhead, boolean guides) {
    this.looksAhead = looksAhead;
    this.guides = guides;
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    ObservationModel sensor = problem.observationModel();
    if (guides && !sensor.isLinear()) {
      return Optional.of(
          "with this proposal needs linear sensors with normal noise;"
              + " use proposal = prior or auxiliary");
    }
    if (guides && !problem.model().bounds().isEmpty()) {
      return Optional.of(
          "with this proposal cannot keep to model.bounds; use proposal = prior or auxiliary");
    }
    if (sensor.hasDensity()) {
      return Optional.empty();
    }
    if (!guides) {
      return Optional.of(
          "cannot weigh particles by a singular sensor variance;"
              + " make it positive definite, or use proposal = optimal");
    }
    return GaussianProposalStep.guide(problem.typical().noise(), sensor).innovation().isSingular()
        ? Optional.of(
            "cannot weigh particles where neither the sensor nor the model has noise;"
                + " give one of them a positive variance")
        : Optional.empty();
  }

  @Override
  public boolean looksAhead() {
    return looksAhead;
  }

  @Override
  public boolean guides(Covariance noise) {
    return guides;
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public double matrices(Problem problem) {
    return this == PRIOR
        ? 0
        : 3 * Math.pow(problem.dimension() + problem.observationModel().size(), 2);
  }

  @Override
  public Moves moves(ProposalInput input) {
    return GaussianProposalStep.of(this, input);
  }
}
