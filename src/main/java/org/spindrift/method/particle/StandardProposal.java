package org.spindrift.method.particle;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.spindrift.math.DivergenceException;
import org.spindrift.math.kernel.Rows;
import org.spindrift.math.kernel.Vectors;
import org.spindrift.math.linalg.Conditioning;
import org.spindrift.math.linalg.Covariance;
import org.spindrift.math.random.Draws;
import org.spindrift.math.random.RandomStream;
import org.spindrift.method.LogWeights;
import org.spindrift.method.LostMembers;
import org.spindrift.method.Problem;
import org.spindrift.model.Bounds;
import org.spindrift.observation.GaussianObservationModel;
import org.spindrift.observation.ObservationModel;
import org.spindrift.observation.Observations;

/** Whether a particle filter uses the coming observation to choose parents, and to move them. */
public enum StandardProposal implements Proposal {
  /** Neither: the bootstrap filter. */
  PRIOR(false, false),
  /** To move: each particle is drawn from p(x | parent, y). */
  OPTIMAL(false, true),
  /** To choose: parents are weighted by the density of y (Pitt and Shephard 1999). */
  AUXILIARY(true, false),
  /** Both, which leaves the weights equal after every resampling. */
  FULLY_ADAPTED(true, true);

  private final boolean looksAhead;
  private final boolean conditions;

  StandardProposal(boolean looksAhead, boolean conditions) {
    this.looksAhead = looksAhead;
    this.conditions = conditions;
  }

  @Override
  public Optional<String> refusal(Problem problem) {
    ObservationModel sensor = problem.observationModel();
    if (conditions && !sensor.isLinear()) {
      return Optional.of(
          "with this proposal needs linear sensors with normal noise;"
              + " use proposal = prior or auxiliary");
    }
    if (conditions && !problem.model().bounds().isEmpty()) {
      return Optional.of(
          "with this proposal cannot keep to model.bounds; use proposal = prior or auxiliary");
    }
    if (sensor.hasDensity()) {
      return Optional.empty();
    }
    if (!conditions) {
      return Optional.of(
          "cannot weigh particles by a singular sensor variance;"
              + " make it positive definite, or use proposal = optimal");
    }
    return noiseGiven(problem.typical().noise(), sensor).innovation().isSingular()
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
  public boolean conditions(Covariance noise) {
    return conditions;
  }

  @Override
  public double matrices(Problem problem) {
    return this == PRIOR
        ? 0
        : 3 * Math.pow(problem.dimension() + problem.observationModel().size(), 2);
  }

  @Override
  public Moves moves(Input input) {
    ObservationModel sensor = input.observations().model();
    Conditioning given =
        this != PRIOR && sensor.isLinear() ? noiseGiven(input.transition().noise(), sensor) : null;
    if (given != null && given.innovation().isSingular()) {
      throw new DivergenceException("an observation with variance 0 leaves no particle a weight");
    }
    return new StandardMoves(this, input, given);
  }

  private static Conditioning noiseGiven(Covariance noise, ObservationModel sensor) {
    return Conditioning.of(noise.root().dense(), sensor.matrix(), sensor.noise());
  }

  /** {@code given} is the law of the last noise given y, if it is needed and y is linear. */
  private record StandardMoves(StandardProposal proposal, Input input, @Nullable Conditioning given)
      implements Moves {
    @Override
    public Particles lookAhead(int index, Particles block) {
      double[] logs = block.weights().values();
      if (given != null) {
        return block.with(block.states(), LogWeights.of(addLogPredictive(block.states(), logs), 0));
      }
      double[] before = block.weights().relative();
      LostMembers lost =
          Weighting.addLogDensity(input.observations(), clipped(block.states()), logs, before);
      double[] standIns = Vectors.filled(logs.length, Double.NaN);
      if (!input.transition().noise().isZero()) {
        lost = LostMembers.NONE;
        standIn(block.weights(), logs, standIns);
      }
      return block
          .with(block.states(), LogWeights.of(logs, 0))
          .withHistory(Rows.stack(block.history(), standIns))
          .losing(lost);
    }

    /**
     * The noise may yet take a particle from an f where y has no density to where it has one, so ν
     * must not be 0 there. Any other ν is valid, and it takes the block's mean.
     */
    private void standIn(LogWeights before, double[] logs, double[] standIns) {
      if (!Vectors.isFinite(logs)) {
        double mean = Vectors.logSumOfExps(logs) - before.logTotal();
        double logNu =
            Double.isFinite(mean) ? mean : input.observations().model().noise().logPeak();
        for (int j = 0; j < logs.length; j++) {
          if (!Double.isFinite(logs[j])) {
            standIns[j] = logNu;
            logs[j] = before.logs()[j] + before.shift() + logNu;
          }
        }
      }
    }

    /** Divides the weights by ν, and returns the particles without their row of stand-ins. */
    private Particles divideByPredictive(Particles block, double[][] forecast, double[] logs) {
      double[] logNu = addLogPredictive(forecast, new double[logs.length]);
      double[][] history = block.history();
      for (int j = 0; j < logs.length; j++) {
        double standIn = given == null ? history[history.length - 1][j] : Double.NaN;
        double own = Double.isNaN(standIn) ? logNu[j] : standIn;
        logs[j] = Double.isFinite(own) ? logs[j] - own : Double.NEGATIVE_INFINITY;
      }
      return given == null ? block.withHistory(Arrays.copyOf(history, history.length - 1)) : block;
    }

    private double[][] clipped(double[][] forecast) {
      Bounds bounds = input.transition().bounds();
      double[][] states = bounds.isEmpty() ? forecast : Rows.copy(forecast);
      bounds.clip(states);
      return states;
    }

    @Override
    public Particles propose(int index, Particles block, double[][] states) {
      LogWeights old = block.weights();
      boolean reuses = input.inPlace() && !old.isShared();
      double[] logs = reuses ? old.logs() : new double[block.size()];
      Vectors.affine(logs, old.logs(), 1, old.shift());
      RandomStream random = input.draws().stream(Draws.Purpose.PROPOSAL, index);
      Particles drawn = block;
      if (proposal.conditions && given != null) {
        double[][] residuals = residuals(states);
        given.innovation().addLogDensity(residuals, logs);
        given.whitenedGain().addProduct(residuals, states);
        given.posterior().perturb(states, random);
        if (proposal.looksAhead) {
          // The incremental weight is p(y | f), which ν cancels.
          return block.with(states, old);
        }
      } else {
        if (proposal.looksAhead) {
          drawn = divideByPredictive(block, states, logs);
        }
        input.transition().addFinalNoise(states, random);
        drawn =
            drawn.losing(
                Weighting.addLogDensity(input.observations(), states, logs, old.relative()));
      }
      return drawn.with(
          states, LogWeights.of(logs, 0, reuses ? old.relative() : new double[logs.length]));
    }

    /** ν is p(y | f) where that is known, and otherwise the density of y at x = f. */
    private double[] addLogPredictive(double[][] forecast, double[] logs) {
      if (given == null) {
        input.observations().addLogDensity(clipped(forecast), logs);
      } else {
        given.innovation().addLogDensity(residuals(clipped(forecast)), logs);
      }
      return logs;
    }

    private double[][] residuals(double[][] forecast) {
      Observations observations = input.observations();
      double[] values = observations.values();
      GaussianObservationModel model = observations.gaussian();
      return Rows.residuals(values, model.angles().unwrap(model.predict(forecast), values));
    }
  }
}
