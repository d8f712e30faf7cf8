package org.spindrift.method.particle;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Conditioning;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.method.LogWeights;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/**
 * The moves of the proposals that have a closed form.
 *
 * @param guide the law of the last noise given y, for a linear sensor and a proposal that needs it
 */
record GaussianProposalStep(
    StandardProposal proposal, ProposalInput input, @Nullable Conditioning guide)
    implements Proposal.Moves {

  static GaussianProposalStep of(StandardProposal proposal, ProposalInput input) {
    ObservationModel sensor = input.observations().model();
    Conditioning guide = null;
    if (proposal != StandardProposal.PRIOR && sensor.isLinear()) {
      guide = guide(input.transition().noise(), sensor);
      if (guide.innovation().isSingular()) {
        throw new DivergenceException("an observation with variance 0 leaves no particle a weight");
      }
    }
    return new GaussianProposalStep(proposal, input, guide);
  }

  static Conditioning guide(Covariance noise, ObservationModel sensor) {
    return Conditioning.of(noise.root().dense(), sensor.matrix(), sensor.noise());
  }

  @Override
  public Particles lookAhead(int index, Particles block) {
    double[] logs = block.weights().values();
    addLogForesight(block.states(), logs);
    return block.with(block.states(), LogWeights.of(logs, 0));
  }

  @Override
  public Particles propose(int index, Particles block, double[][] states) {
    LogWeights old = block.weights();
    boolean reuses = input.inPlace() && !old.isShared();
    double[] logs = reuses ? old.logs() : new double[old.logs().length];
    Vectors.affine(logs, old.logs(), 1, old.shift());
    RandomStream random = input.draws().stream(Draws.Purpose.PROPOSAL, index);
    if (proposal.guides) {
      Conditioning law = requireNonNull(guide);
      double[][] residuals = residuals(states);
      law.innovation().addLogDensity(residuals, logs);
      law.whitenedGain().addProduct(residuals, states);
      law.posterior().perturb(states, random);
      if (proposal.looksAhead()) {
        // The gain is p(y | f), which is ν.
        return block.with(states, block.weights());
      }
    } else {
      if (proposal.looksAhead()) {
        double[] foreseen = new double[logs.length];
        addLogForesight(states, foreseen);
        // Where ν is 0 the weight is 0 already, and dividing by ν would make it NaN.
        Arrays.setAll(
            logs,
            j -> foreseen[j] == Double.NEGATIVE_INFINITY ? foreseen[j] : logs[j] - foreseen[j]);
      }
      input.transition().addFinalNoise(states, random);
      input.observations().addLogDensity(states, logs);
    }
    return block.with(
        states, LogWeights.of(logs, 0, reuses ? old.relative() : new double[logs.length]));
  }

  /** ν is p(y | f) where that is known, and otherwise the density of y at x = f. */
  private void addLogForesight(double[][] drifted, double[] logs) {
    if (guide == null) {
      input.observations().addLogDensity(drifted, logs);
    } else {
      guide.innovation().addLogDensity(residuals(drifted), logs);
    }
  }

  private double[][] residuals(double[][] drifted) {
    Observations observation = input.observations();
    return Rows.residuals(observation.values(), observation.gaussian().predict(drifted));
  }
}
