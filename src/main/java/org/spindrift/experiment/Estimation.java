package org.spindrift.experiment;

import java.io.Serializable;
import java.util.BitSet;
import org.spindrift.experiment.estimate.FreeParameters;
import org.spindrift.method.Filter;

/**
 * The parameters that a method learns before it runs, and how.
 *
 * @param iterations the maximum number
 * @param tolerance stop when an iteration raises the log-likelihood by less than this
 */
public record Estimation(
    By by, FreeParameters start, int iterations, double tolerance, EstimateReader variants) {
  /** The values of estimate.by. */
  public enum By {
    EM,
    LIKELIHOOD,
    ENSEMBLE
  }

  /** An experiment and a method with other values of the parameters. */
  public record Variant(Experiment experiment, Filter<?> filter, BitSet ignored)
      implements Serializable {}
}
