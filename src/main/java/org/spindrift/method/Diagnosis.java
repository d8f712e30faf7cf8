package org.spindrift.method;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.spindrift.blocks.Blocks;
import org.spindrift.blocks.MemoryWorkspace;
import org.spindrift.math.statistics.Moments;

/**
 * What one cycle showed. A number that does not apply is NaN.
 *
 * @param estimates runs of components, in order
 * @param logLikelihood the log-density of this cycle's values given all earlier ones
 * @param selection for methods with weights
 */
public record Diagnosis(
    Blocks<Estimate> estimates,
    Scores scores,
    Innovations innovations,
    double logLikelihood,
    @Nullable Selection selection,
    Extras extras) {

  /**
   * The moments of the components from {@code first} on, before and after the analysis. A cycle
   * without an analysis has {@link Moments#NONE} for it.
   */
  public record Estimate(int first, Moments forecast, Moments analysis) implements Serializable {
    /** With the run of components that follows. */
    public Estimate join(Estimate next) {
      return new Estimate(first, forecast.join(next.forecast), analysis.join(next.analysis));
    }
  }

  /** The effective sample size, the largest weight, and whether the particles were resampled. */
  public record Selection(double ess, double largest, boolean resampled) {}

  public Diagnosis(
      Blocks<Estimate> estimates,
      Scores scores,
      Innovations innovations,
      double logLikelihood,
      @Nullable Selection selection) {
    this(estimates, scores, innovations, logLikelihood, selection, Extras.NONE);
  }

  /** The estimates of a method that has its whole state at hand. */
  public static Blocks<Estimate> whole(Moments forecast, Moments analysis) {
    return MemoryWorkspace.SERIAL.single(new Estimate(0, forecast, analysis));
  }

  /** Brings the estimates of every component here. */
  public Estimate gather() {
    return estimates.reduce((index, estimate) -> estimate, Estimate::join);
  }

  public Diagnosis with(Extras others) {
    return new Diagnosis(estimates, scores, innovations, logLikelihood, selection, others);
  }
}
