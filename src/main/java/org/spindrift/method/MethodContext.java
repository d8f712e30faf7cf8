package org.spindrift.method;

import java.io.Serializable;
import org.spindrift.geometry.Geometry;
import org.spindrift.math.statistics.Law;

/**
 * What a method's keys are read against.
 *
 * @param prior may run a spin-up, so it is asked for only while the method runs
 * @param hasGate whether any sensor has one
 * @param isForLikelihood whether only the log-likelihood is wanted, as in a search for parameters,
 *     so that the method can leave out its smoother and its genealogy
 */
public record MethodContext(
    Problem problem,
    Geometry geometry,
    PriorSource prior,
    long seed,
    boolean hasGate,
    boolean isForLikelihood) {

  /** The largest ensemble that is kept in blocks of members. */
  public static final int MOST_MEMBERS = 2_000_000_000;

  /** Gives the law of the first state, in any JVM. */
  @FunctionalInterface
  public interface PriorSource extends Serializable {
    Law law();
  }
}
