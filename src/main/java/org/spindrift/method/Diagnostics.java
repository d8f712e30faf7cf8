package org.spindrift.method;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.math.statistics.Moments;

/**
 * What an analysis found on its way. A number that does not apply to a method is NaN.
 *
 * @param forecast the moments that it started from, in the same blocks as those of its estimate
 * @param logLikelihood the log-density of this cycle's values, given all earlier ones
 * @param parameters the analysis of the parameters that augment the state
 * @param lost the particles that got no weight because they had no value
 */
public record Diagnostics(
    Blocks<ComponentMoments> forecast,
    Innovations innovations,
    double logLikelihood,
    @Nullable Weights weights,
    @Nullable Genealogy genealogy,
    @Nullable Minimisation minimisation,
    Moments parameters,
    LostMembers lost) {

  /** The effective sample size, the largest weight, and whether the particles were resampled. */
  public record Weights(double ess, double largest, boolean resampled) {}

  /** How many of the prior's particles still have a descendant, and each particle's parent. */
  public record Genealogy(int ancestors, Blocks<Parents> parents) {}

  /** The number, in the cycle before, of the parent of each particle from {@code first} on. */
  public record Parents(int first, double[] numbers) implements Serializable {}

  /** How a variational method's minimisation ended. */
  public record Minimisation(int iterations, boolean converged) {}

  public Diagnostics(
      Blocks<ComponentMoments> forecast, Innovations innovations, double logLikelihood) {
    this(forecast, innovations, logLikelihood, null, null, null, Moments.NONE, LostMembers.NONE);
  }

  public Diagnostics(Moments forecast, Innovations innovations, double logLikelihood) {
    this(ComponentMoments.whole(forecast), innovations, logLikelihood);
  }

  public Diagnostics with(Weights ofParticles, @Nullable Genealogy lines, LostMembers unweighted) {
    return new Diagnostics(
        forecast,
        innovations,
        logLikelihood,
        ofParticles,
        lines,
        minimisation,
        parameters,
        unweighted);
  }

  /** With the innovations and the likelihood of the cycle's earlier analyses added. */
  public Diagnostics after(List<Diagnostics> earlier) {
    if (earlier.isEmpty()) {
      return this;
    }
    return new Diagnostics(
        forecast,
        earlier.stream().map(Diagnostics::innovations).reduce(innovations, Innovations::plus),
        logLikelihood + earlier.stream().mapToDouble(Diagnostics::logLikelihood).sum(),
        weights,
        genealogy,
        minimisation,
        parameters,
        lost);
  }

  public Diagnostics with(Minimisation ending) {
    return new Diagnostics(
        forecast, innovations, logLikelihood, weights, genealogy, ending, parameters, lost);
  }
}
