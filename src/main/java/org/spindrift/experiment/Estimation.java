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
    By by, FreeParameters start, int iterations, double tolerance, Variants variants) {
  /** The values of estimate.by. */
  public enum By {
    EM,
    LIKELIHOOD,
    ENSEMBLE
  }

  /** An experiment and a method with other values of the parameters. */
  public record Variant(Experiment experiment, Filter<?> filter, BitSet ignored)
      implements Serializable {}

  /** Rebuilds the experiment with other values, which must pass the same checks as the file's. */
  public interface Variants {
    /** For a step of the search, with a method that computes only the likelihood. */
    Variant candidate(FreeParameters values);

    /** For the run after the search, with the method as the file has it. */
    Variant chosen(FreeParameters values);
  }
}
