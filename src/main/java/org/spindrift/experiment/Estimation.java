package org.spindrift.experiment;

import java.io.Serializable;
import java.util.BitSet;
import org.spindrift.method.Filter;

/**
 * Keys that a method learns before it runs.
 *
 * @param iterations the most
 * @param tolerance it has converged once an iteration gains less log-likelihood than this
 */
public record Estimation(
    By by, FreeParameters start, int iterations, double tolerance, Variants variants) {
  /** How keys are learnt. */
  public enum By {
    EM,
    LIKELIHOOD,
    ENSEMBLE
  }

  /** An experiment and a method with other values of the keys. */
  public record Variant(Experiment experiment, Filter<?> filter, BitSet ignored)
      implements Serializable {}

  /** Reads the file again with other values, and refuses those that a user could not write. */
  public interface Variants {
    /** With the method that gives the likelihood, and does nothing more. */
    Variant candidate(FreeParameters values);

    /** With the method as it was asked for. */
    Variant chosen(FreeParameters values);
  }
}
